package dev.preheat.cli.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** A store as another program sees it. */
final class Databases {
    private Databases() {}

    /**
     * Copies a study, the store that release 548cbaf wrote for it, and that release's {@code export --json} of it, as
     * {@code study.toml}, {@code study.db} and {@code study.json}. Returns the first.
     */
    static Path release(Path folder) throws IOException {
        for (String ending : List.of(".toml", ".db", ".json")) {
            try (InputStream in = Databases.class.getResourceAsStream("format-1" + ending)) {
                Files.copy(in, folder.resolve("study" + ending));
            }
        }
        return folder.resolve("study.toml");
    }

    static Connection connect(Path store) throws SQLException {
        return DriverManager.getConnection("jdbc:sqlite:" + store);
    }

    static void edit(Path store, String script) throws SQLException {
        try (Connection connection = connect(store);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate(script);
        }
    }

    static long number(Path store, String query) throws SQLException {
        try (Connection connection = connect(store);
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            rows.next();
            return rows.getLong(1);
        }
    }
}
