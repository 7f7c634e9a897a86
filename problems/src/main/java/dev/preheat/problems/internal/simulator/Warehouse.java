package dev.preheat.problems.internal.simulator;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The discrete-event simulation behind {@link AssembleToOrder}.
 *
 * <p>Orders for each product arrive as a Poisson process. An order is lost if a key item is out; otherwise it uses its
 * key items and whichever optional ones are in stock. Each unit used is remade at once by its item's one machine, first
 * come first served. At every order, the stock left is charged for the time since the order before.
 *
 * <p>Units come back in the order they left, so an item with base stock b is in stock exactly when the unit used b uses
 * ago is ready. That needs no event queue. Holding cost is settled afterwards: a full shelf, less each unit's absence.
 */
final class Warehouse {
    /**
     * What differs between instances.
     *
     * @param rates orders a day, by product
     * @param profits per unit sold, by item
     * @param leadTimes mean days to make a unit, by item
     * @param holdingCost per unit and day
     */
    record Market(double[] rates, double[] profits, double[] leadTimes, double holdingCost) {}

    private static final int[][] KEY_ITEMS = {{0, 3, 5}, {0, 4, 5}, {1, 3, 5}, {2, 3, 5}, {2, 4, 5}};

    /** A product has at most one optional item. */
    private static final int NONE = -1;

    private static final int[] OPTIONAL_ITEM = {6, 6, NONE, 7, 6};
    private static final double[] LEAD_TIME_SDS = {0.0225, 0.06, 0.0375, 0.0225, 0.0375, 0.012, 0.0195, 0.06};
    private static final double WARM_UP = 20;
    private static final double END = 70;

    /** About 840 orders arrive; at twice the demand 1,680, with a standard deviation of 41. */
    private static final int MOST_ORDERS = 2_048;

    /** Slots of the index from a time to the orders around it: about five for each order. */
    private static final int SLOTS_A_DAY = 64;

    private final Market market;
    private final int[] base;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final ZigguratSampler.Exponential exponential;
    private final double[] cumulativeRates;

    /** The time of each order, between a zero and an infinity. */
    private final double[] times = new double[MOST_ORDERS + 2];

    /** For each slot, the last order in an earlier one. */
    private final int[] orderBefore = new int[(int) (END * SLOTS_A_DAY) + 2];

    /** By item, when each unit is ready: first the base stock, at time zero, then a replacement for each use. */
    private final double[][] ready;

    private final int[] used;

    /** Orders come from {@code random} and lead times from {@code supply}. If these differ, stocks do not sway orders. */
    Warehouse(Market market, int[] base, UniformRandomProvider random, UniformRandomProvider supply) {
        this.market = market;
        this.base = base;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(supply);
        exponential = ZigguratSampler.Exponential.of(random);
        cumulativeRates = market.rates.clone();
        for (int product = 1; product < cumulativeRates.length; product++) {
            cumulativeRates[product] += cumulativeRates[product - 1];
        }
        ready = new double[base.length][MOST_ORDERS + AssembleToOrder.CAPACITY];
        used = new int[base.length];
        for (int item = 0; item < base.length; item++) {
            if (base[item] == 0) {
                ready[item][0] = Double.POSITIVE_INFINITY;
            }
        }
    }

    /** Runs one replication. */
    double dailyProfit() {
        int orders = drawOrderTimes();
        Arrays.fill(used, 0);
        double chargedFrom = lastOrderBefore(WARM_UP);
        double profit = -market.holdingCost * Arrays.stream(base).sum() * (times[orders] - chargedFrom);
        for (int order = 1; order <= orders; order++) {
            double now = times[order];
            int product = drawProduct();
            int[] keys = KEY_ITEMS[product];
            if (inStock(keys[0], now) && inStock(keys[1], now) && inStock(keys[2], now)) {
                for (int item : keys) {
                    profit += use(item, order, chargedFrom);
                }
                int optional = OPTIONAL_ITEM[product];
                if (optional != NONE && inStock(optional, now)) {
                    profit += use(optional, order, chargedFrom);
                }
            }
        }
        return profit / (END - WARM_UP);
    }

    private boolean inStock(int item, double now) {
        return ready[item][used[item]] <= now;
    }

    /** Takes a unit and reorders it. Returns its profit and the holding cost that its absence saves, if they count. */
    private double use(int item, int order, double chargedFrom) {
        double now = times[order];
        int unit = base[item] + used[item]++;
        double start = Math.max(now, ready[item][unit - 1]);
        ready[item][unit] = start + Math.max(0, market.leadTimes[item] + LEAD_TIME_SDS[item] * normal.sample());
        double absence = lastOrderBefore(ready[item][unit]) - Math.max(times[order - 1], chargedFrom);
        return (now < WARM_UP ? 0 : market.profits[item]) + market.holdingCost * Math.max(0, absence);
    }

    private double lastOrderBefore(double time) {
        int order = orderBefore[Math.min((int) (time * SLOTS_A_DAY), orderBefore.length - 1)];
        while (times[order + 1] < time) {
            order++;
        }
        return times[order];
    }

    /** Fills the times and their index, and returns how many orders there are. */
    private int drawOrderTimes() {
        double gap = 1 / cumulativeRates[cumulativeRates.length - 1];
        Arrays.fill(orderBefore, 0);
        int orders = 0;
        for (double time = gap * exponential.sample(); time < END; time += gap * exponential.sample()) {
            times[++orders] = time;
            orderBefore[(int) (time * SLOTS_A_DAY) + 1] = orders;
        }
        times[orders + 1] = Double.POSITIVE_INFINITY;
        int latest = 0;
        for (int slot = 0; slot < orderBefore.length; slot++) {
            latest = Math.max(latest, orderBefore[slot]);
            orderBefore[slot] = latest;
        }
        return orders;
    }

    private int drawProduct() {
        int last = cumulativeRates.length - 1;
        double draw = random.nextDouble() * cumulativeRates[last];
        int product = 0;
        for (int i = 0; i < last; i++) {
            product += draw >= cumulativeRates[i] ? 1 : 0;
        }
        return product;
    }
}
