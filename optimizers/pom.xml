<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.preheat</groupId>
    <artifactId>preheat-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>preheat-optimizers</artifactId>
  <description>Search spaces, models, acquisitions and in-memory ask and tell</description>

  <dependencies>
    <dependency>
      <groupId>dev.preheat</groupId>
      <artifactId>preheat-engine-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-gamma</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-distribution</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-simple</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-sampling</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ojalgo</groupId>
      <artifactId>ojalgo</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.preheat</groupId>
      <artifactId>preheat-engine-cpu</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
