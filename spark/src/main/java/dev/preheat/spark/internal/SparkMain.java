package dev.preheat.spark.internal;

import dev.preheat.cli.internal.Logging;
import dev.preheat.cli.internal.Main;
import java.util.logging.Logger;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** The {@code preheat} command under {@code spark-submit}. Spark starts only if the command has work for it. */
public final class SparkMain {
    /** The JDK holds loggers weakly. */
    private static final Logger PREHEAT = Logger.getLogger("dev.preheat");

    private SparkMain() {}

    public static void main(String[] args) {
        Logging.capture(PREHEAT);
        int status;
        try (SparkBackend backend = new SparkBackend(SparkMain::start)) {
            status = Main.run(backend, args);
        }
        // Some cluster managers take any call of exit for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }

    private static SparkSession start() {
        SparkConf conf = new SparkConf().setIfMissing("spark.log.level", "WARN");
        return SparkSession.builder().appName("Preheat").config(conf).getOrCreate();
    }
}
