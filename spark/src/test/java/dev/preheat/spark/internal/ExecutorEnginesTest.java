package dev.preheat.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.spark.resource.ResourceInformation;
import org.junit.jupiter.api.Test;

class ExecutorEnginesTest {
    @Test
    void aTaskUsesTheFirstGpuThatSparkAssignsIt() {
        assertThat(ExecutorEngines.device(gpus("3", "1"))).isEqualTo(3);
        assertThat(ExecutorEngines.device(null)).isZero();
        assertThatThrownBy(() -> ExecutorEngines.device(gpus("GPU-8f6d"))).hasMessageContaining("GPU-8f6d");
    }

    private static ResourceInformation gpus(String... addresses) {
        return new ResourceInformation("gpu", addresses);
    }
}
