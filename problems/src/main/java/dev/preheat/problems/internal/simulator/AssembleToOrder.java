package dev.preheat.problems.internal.simulator;

import dev.preheat.Goal;
import dev.preheat.Point;
import dev.preheat.Space;
import dev.preheat.internal.Streams;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Hong and Nelson's assemble-to-order problem: choose the base stocks {@code b1} to {@code b8} of eight items, from
 * which five products are assembled on demand, for the highest profit per day.
 */
public final class AssembleToOrder implements Problem {
    /** The replications that one evaluation averages. */
    public static final int REPLICATIONS = 100;

    /** The most of an item that can be stocked. */
    public static final int CAPACITY = 20;

    /** The products that can be ordered. */
    public static final int PRODUCTS = 5;

    /** The most that {@link #withDemand} multiplies a product's orders by. */
    public static final double MOST_DEMAND = 2;

    /** The profit on ATO 1 of the best stocks known, (4, 2, 3, 6, 4, 4, 4, 2). */
    public static final double BEST_KNOWN = 139.1;

    /** ATO 1 to 4: Hong and Nelson's instance, then the later periods of Poloczek, Wang and Frazier. */
    public static final List<AssembleToOrder> INSTANCES = List.of(
            new AssembleToOrder(
                    "ATO 1",
                    new double[] {3.6, 3.0, 2.4, 1.8, 1.2},
                    new double[] {1, 2, 3, 4, 5, 6, 7, 8},
                    new double[] {0.15, 0.40, 0.25, 0.15, 0.25, 0.08, 0.13, 0.40},
                    2),
            // No values are published for this one. These follow the paper's description: demand for the two most
            // popular products falls by 3 to 5%, that for two others grows by up to 5%, and some profits rise 1 to 2%.
            new AssembleToOrder(
                    "ATO 2",
                    new double[] {3.45, 2.9, 2.5, 1.85, 1.2},
                    new double[] {1.02, 2.02, 3.05, 4, 5.06, 6, 7, 8},
                    new double[] {0.15, 0.40, 0.25, 0.15, 0.25, 0.08, 0.13, 0.40},
                    2),
            new AssembleToOrder(
                    "ATO 3",
                    new double[] {3.65, 2.95, 2.5, 1.81, 1.2},
                    new double[] {1.03, 2.02, 3.07, 4, 5.07, 6, 7, 8},
                    new double[] {0.155, 0.40, 0.25, 0.15, 0.255, 0.08, 0.13, 0.40},
                    2),
            new AssembleToOrder(
                    "ATO 4",
                    new double[] {3.65, 2.95, 2.5, 1.81, 1.2},
                    new double[] {1.02, 2.01, 3.06, 4, 5.06, 6, 7, 8},
                    new double[] {0.155, 0.40, 0.25, 0.15, 0.255, 0.08, 0.13, 0.40},
                    2.1));

    /** The names of the parameters, one for each item. */
    public static final List<String> STOCKS = List.of("b1", "b2", "b3", "b4", "b5", "b6", "b7", "b8");

    /** Gives a standard error of about 0.25, which is small beside the spread between runs. */
    private static final int SCORE_REPLICATIONS = 400;

    private final String label;
    private final Warehouse.Market market;

    private AssembleToOrder(String label, double[] rates, double[] profits, double[] leadTimes, double holdingCost) {
        this.label = label;
        this.market = new Warehouse.Market(rates, profits, leadTimes, holdingCost);
    }

    /** Returns ATO 1, 2, 3 or 4. */
    public static AssembleToOrder instance(int number) {
        if (number < 1 || number > INSTANCES.size()) {
            throw new IllegalArgumentException("the instance is " + number + "; expected 1 to " + INSTANCES.size());
        }
        return INSTANCES.get(number - 1);
    }

    /** Returns ATO 1 under another label, with each product's orders a day multiplied by its factor. */
    public static AssembleToOrder withDemand(String label, double[] factors) {
        Warehouse.Market usual = instance(1).market;
        double[] rates = usual.rates().clone();
        for (int product = 0; product < PRODUCTS; product++) {
            if (!(factors[product] > 0 && factors[product] <= MOST_DEMAND)) {
                throw new IllegalArgumentException(
                        "a demand factor is " + factors[product] + "; expected above 0 and at most " + MOST_DEMAND);
            }
            rates[product] *= factors[product];
        }
        return new AssembleToOrder(label, rates, usual.profits(), usual.leadTimes(), usual.holdingCost());
    }

    /** Returns the base stocks that a point names. */
    public static int[] stocks(Point point) {
        return STOCKS.stream().mapToInt(point::integer).toArray();
    }

    /** Returns the mean daily profit over independent replications, with the variance of that mean. */
    public Evaluation simulate(int[] stocks, int replications, UniformRandomProvider random) {
        return simulate(stocks, replications, random, random);
    }

    private Evaluation simulate(
            int[] stocks, int replications, UniformRandomProvider demand, UniformRandomProvider supply) {
        if (replications < 2) {
            throw new IllegalArgumentException("a variance needs at least 2 replications, not " + replications);
        }
        IntStream.range(0, STOCKS.size()).forEach(item -> checkStock(item, stocks[item]));
        Warehouse warehouse = new Warehouse(market, stocks, demand, supply);
        double mean = 0;
        double squares = 0;
        for (int count = 1; count <= replications; count++) {
            double profit = warehouse.dailyProfit();
            double surprise = profit - mean;
            mean += surprise / count;
            squares += surprise * (profit - mean);
        }
        return new Evaluation(mean, squares / (replications - 1) / replications);
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public Space space() {
        Space.Builder builder = Space.builder();
        STOCKS.forEach(name -> builder.integer(name, 0, CAPACITY));
        return builder.build();
    }

    @Override
    public Goal goal() {
        return Goal.MAXIMIZE;
    }

    @Override
    public Evaluation evaluate(Point point, UniformRandomProvider random) {
        return simulate(stocks(point), REPLICATIONS, random);
    }

    /** Streams that start alike bring the same orders whatever the stocks, so differences of scores are precise. */
    @Override
    public double score(Point point, UniformRandomProvider random) {
        UniformRandomProvider supply = Streams.of(random.nextLong(), "lead times", 0);
        return simulate(stocks(point), SCORE_REPLICATIONS, random, supply).value();
    }

    private static void checkStock(int item, int stock) {
        if (stock < 0 || stock > CAPACITY) {
            throw new IllegalArgumentException(
                    "\"" + STOCKS.get(item) + "\" is " + stock + "; expected a whole number from 0 to " + CAPACITY);
        }
    }
}
