package dev.preheat.cli.internal;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Packages depend one way, in every module. A released package holds both the entry points, which sit on top of the
 * internal packages, and the values that those are written in. It cannot be split, so its classes are told apart by name.
 */
class ArchitectureTest {
    /** Spark is built after this module and only on request, so it counts once it has been compiled. */
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .importPaths(Stream.of(
                            "engine-api",
                            "engine-cpu",
                            "engine-cuda",
                            "optimizers",
                            "studies",
                            "problems",
                            "cli",
                            "spark")
                    .map(module -> Path.of("..", module, "target", "classes"))
                    .filter(Files::isDirectory)
                    .toList());

    private static final DescribedPredicate<JavaClass> RELEASED = not(resideInAPackage("..internal.."));

    private static final DescribedPredicate<JavaClass> ENTRY_POINTS =
            RELEASED.and(named("Optimizer|Placement|Ledger|EncodedProblem|EncodedHistory|Study|Cluster"));

    /** The packages of {@code optimizers}, lowest first. Each may use only those before it. */
    private static final List<String> LAYERS = List.of(
            "space",
            "roles",
            "data",
            "search",
            "gp",
            "summary",
            "model",
            "surrogate",
            "target",
            "acquisition",
            "planner");

    private static DescribedPredicate<JavaClass> named(String alternatives) {
        return nameMatching("dev\\.preheat\\.(.*\\.)?(" + alternatives + ")(\\$.*)?")
                .forSubtype();
    }

    private static String[] packages(List<String> layers) {
        return layers.stream()
                .map(layer -> "dev.preheat.internal." + layer + "..")
                .toArray(String[]::new);
    }

    @Test
    void internalPackagesFormNoCycle() {
        slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        return RELEASED.test(type)
                                ? SliceIdentifier.ignore()
                                : SliceIdentifier.of(type.getPackageName());
                    }

                    @Override
                    public String getDescription() {
                        return "internal packages";
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    @Test
    void noModuleReachesBackToItsOwnEntryPoints() {
        for (String root : List.of("dev.preheat", "dev.preheat.studies", "dev.preheat.spark")) {
            noClasses()
                    .that(resideInAPackage(root + ".internal..")
                            .or(resideInAPackage(root).and(not(ENTRY_POINTS))))
                    .should()
                    .dependOnClassesThat(resideInAPackage(root).and(ENTRY_POINTS))
                    .allowEmptyShould(root.endsWith("spark"))
                    .check(CLASSES);
        }
        noClasses()
                .that()
                .resideInAnyPackage("dev.preheat.engine.cpu..", "dev.preheat.engine.cuda..")
                .or(named("Provider").and(resideInAPackage("dev.preheat.engine.internal")))
                .should()
                .dependOnClassesThat(named("Engine|Engines|Matrix|Factor|BlockFactor"))
                .check(CLASSES);
    }

    @Test
    void theLayersOfOptimizersPointDown() {
        assertThat(CLASSES.getPackage("dev.preheat.internal").getSubpackages())
                .allMatch(found -> LAYERS.contains(found.getRelativeName()));
        for (int i = 0; i < LAYERS.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(LAYERS.subList(0, i)))
                    .or()
                    .resideInAPackage("dev.preheat.internal")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(i, LAYERS.size())))
                    .check(CLASSES);
        }
        noClasses()
                .that(resideInAPackage("dev.preheat").and(not(ENTRY_POINTS)))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(LAYERS.subList(1, LAYERS.size())))
                .check(CLASSES);
    }

    @Test
    void acquisitionsKnowNoParticularModel() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(List.of("target", "acquisition")))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(List.of("summary", "surrogate")))
                .check(CLASSES);
    }

    @Test
    void otherModulesUseOnlyWhatOptimizersOffersThem() {
        noClasses()
                .that()
                .resideInAnyPackage("..studies..", "..problems..", "..cli..", "..spark..")
                .should()
                .dependOnClassesThat(resideInAnyPackage(packages(LAYERS.subList(1, LAYERS.size())))
                        .and(not(named("Methods|LeviComparison|CodeVersion"))))
                .check(CLASSES);
    }

    @Test
    void theCommandLineLeavesFilesAndTheStoreToStudies() {
        noClasses()
                .that()
                .resideInAPackage("..cli..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..studies.internal.store..", "..studies.internal.cache..", "..studies.internal.table..")
                .check(CLASSES);
    }
}
