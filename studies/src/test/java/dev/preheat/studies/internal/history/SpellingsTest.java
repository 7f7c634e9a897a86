package dev.preheat.studies.internal.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.preheat.studies.InputException;
import dev.preheat.studies.internal.table.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingsTest extends HistoryTestBase {
    private static final String HEADER = "servers,kernel,gamma,profit\n";
    private static final String ROWS = "3,rbf,0.5,-1.25\n1200,linéaire,,1234.5\n";
    private static final String CLEAN = HEADER + ROWS;
    private static final List<String> RESULTS =
            List.of("runs {servers=3, kernel=rbf, gamma=0.5} -1.25", "runs {servers=1200, kernel=linéaire} 1234.5");

    static Stream<String> silentSpellings() {
        return Stream.of(
                CLEAN,
                CLEAN.strip(),
                CLEAN.replace("\n", "\r\n"),
                CLEAN.replace("\n", "\r"),
                CLEAN.replace("\n", "\r\r\n"),
                CLEAN.replace(',', '\t'),
                CLEAN.replace(',', '|'),
                CLEAN.replace(',', ';').replace('.', ','),
                CLEAN.replace(",", " ,\u00A0"),
                CLEAN.replace("\n", ",,\n") + ",,,\n\n",
                CLEAN.replace("rbf", " \"RBF\" "),
                CLEAN.replace(",,", ",N/A,"),
                CLEAN.replace(",,", ",0,"),
                CLEAN.replace("\n3,", "\n3.0,").replace("0.5", "5E-1").replace("-1.25", "−1.25"),
                CLEAN.replace("1200", "\"1,200\"").replace("1234.5", "\"1,234.50\""),
                "servers;kernel;gamma;profit\n3;rbf;0,5;-1,25\n1.200;linéaire;;1\u202F234,5\n",
                " Servers ,KERNEL,Gamma,Profit\n" + ROWS,
                "# " + CLEAN,
                Normalizer.normalize(CLEAN, Normalizer.Form.NFD),
                "profit,gamma,id,kernel,servers\n-1.25,0.5,\"a\nb\",rbf,3\n1234.5,,5\" disk,linéaire,1200\n",
                """
                {"servers": 3, "kernel": "rbf", "gamma": 0.5, "profit": -1.25}

                {"profit": 1234.5, "kernel": "lin\\u00e9aire", "servers": 1200, "gamma": null}
                """,
                """
                [
                  {"params": {"servers": 3, "kernel": "rbf", "gamma": 0.5}, "profit": -1.25, "tags": [1, {}]},
                  {"params": {"servers": 1200, "kernel": "linéaire"}, "profit": 1234.5}
                ]""");
    }

    @ParameterizedTest
    @MethodSource("silentSpellings")
    void givesTheCleanResultWithNoNote(String text) {
        assertThat(read(text)).isEqualTo(RESULTS);
        assertThat(notes).isEmpty();
    }

    static Stream<Arguments> notedSpellings() {
        return Stream.of(
                arguments("Runs, as of \"May\" 3\n\n" + CLEAN, "skipped what stands above the header (line 3)"),
                arguments("\"Unclosed title\nprofit,12\n" + CLEAN, "skipped what stands above the header (line 3)"),
                arguments("sep=;\n" + CLEAN.replace(',', ';'), "skipped what stands above the header (line 2)"),
                arguments(CLEAN + "\uFEFF" + HEADER, "1 row skipped, repeating the header (line 4)"),
                arguments(CLEAN + "# done,,,\n", "1 row skipped as a comment (line 4: \"# done\")"),
                arguments(CLEAN + "Page 1\n", "1 row skipped, with only a line of text (line 4: \"Page 1\")"),
                arguments(CLEAN + "Total,,0.5,9\n", "1 row skipped as the total of the others (line 4: \"Total\")"),
                arguments(CLEAN + ",,,617\n", "1 row skipped, with no value of any parameter (line 4)"),
                arguments(
                        CLEAN + "1,rbf,1,\n2,rbf,1,NA\n3,rbf,1,-\n",
                        "3 rows skipped, with no finite value of \"profit\" (first on line 4)"));
    }

    @ParameterizedTest
    @MethodSource("notedSpellings")
    void givesTheCleanResultAndReportsWhatItSkipped(String text, String note) {
        assertThat(read(text)).isEqualTo(RESULTS);
        assertThat(notes).containsExactly("runs.csv: " + note);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void followsAByteOrderMark(String charset) {
        write("runs.csv", ("\uFEFF" + CLEAN).getBytes(Charset.forName(charset)));
        assertThat(lines(tasks("runs.csv"))).isEqualTo(RESULTS);
        assertThat(notes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
    void recognizesUtf16WithoutAMark(String charset) {
        write("runs.csv", CLEAN.getBytes(Charset.forName(charset)));
        assertThat(lines(tasks("runs.csv"))).isEqualTo(RESULTS);
    }

    @Test
    void saysWhenItGuessesTheCodePage() {
        write("runs.csv", CLEAN.getBytes(Charset.forName("windows-1252")));
        assertThat(lines(tasks("runs.csv"))).isEqualTo(RESULTS);
        assertThat(notes).singleElement().asString().contains("read as Windows-1252", "line 3: \"éaire");
    }

    @Test
    void readsGzip() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(CLEAN.getBytes(UTF_8));
        }
        write("runs.csv.gz", bytes.toByteArray());
        assertThat(lines(tasks("runs.csv.gz"))).isEqualTo(RESULTS);
    }

    @Test
    void saysHowItReadNumbersThatNothingElseExplains() {
        assertThat(read("servers;kernel;profit\n3;linéaire;1,250\n"))
                .containsExactly("runs {servers=3, kernel=linéaire} 1.25");
        assertThat(notes).singleElement().asString().contains("as a decimal mark", "line 2: \"1,250\"");
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                arguments("", "runs.csv: is empty"),
                arguments(CLEAN + "1,rbf,1,high\n", "line 4: \"profit\" is \"high\"; expected a number"),
                arguments(CLEAN + "1,rbf,1d,2\n", "line 4: \"gamma\" is \"1d\"; expected a number"),
                arguments(CLEAN + "1,rbf,1,12%\n", "line 4: \"profit\" is \"12%\"; expected a number without"),
                arguments(HEADER + "1,rbf,1,\"1,234\"\n", "line 2: \"profit\" is \"1,234\", whose comma could mark"),
                arguments(CLEAN + "1,rbf,0,5,2\n", "line 4: has 5 cells, but the header on line 1 has 4"),
                arguments(CLEAN + "1,rbf,0.\n", "line 4: ends after 3 of 4 cells, before \"profit\""),
                arguments(HEADER + "1,\"rbf,1,2\n" + ROWS, "line 2: has a quote that is never closed"),
                arguments("servers,kernel,gain\n1,rbf,2\n", "line 1: has no column for the objective \"profit\""),
                arguments("a,b,profit\n1,2,3\n", "line 1: has no column for any of the parameters"),
                arguments("servers,servers,profit\n1,2,3\n", "line 1: columns 1 and 2 both stand for \"servers\""),
                arguments("servers,profit,variance\n1,2,-3\n", "line 2: \"variance\" is \"-3\"; expected a variance"),
                arguments(CLEAN + "\0\0\0", "line 4: has a zero byte"),
                arguments("PK\3\4[Content_Types].xml", "is a damaged workbook"),
                arguments(
                        "{\"servers\": 1, \"profit\": 2}\n{\"servers\": 1, \"pro", "line 2: the JSON that starts here"),
                arguments("{\"servers\": 1, \"profit\": 2, \"profit\": 3}", "line 1: has the key \"profit\" twice"),
                arguments(CLEAN + "9".repeat(Limits.LINE + 1), "line 4: has more than 500,000 bytes"),
                arguments(CLEAN + "9".repeat(4 * Limits.LINE), "line 4: has more than 500,000 bytes"),
                arguments("a,".repeat(Limits.COLUMNS) + CLEAN, "line 1: has more than 10,000 columns"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("refusals")
    void refusesWithTheLineAndTheCause(String text, String message) {
        assertThatThrownBy(() -> read(text)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    @Test
    void refusesTwoEncodingsInOneFile() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(CLEAN.getBytes(UTF_8));
        bytes.write(ROWS.getBytes(Charset.forName("windows-1252")));
        write("runs.csv", bytes.toByteArray());
        assertThatThrownBy(() -> tasks("runs.csv")).hasMessageContaining("line 5: mixes encodings");
    }
}
