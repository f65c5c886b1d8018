<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>aircheck</groupId>
    <artifactId>aircheck-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>aircheck-archive</artifactId>
  <description>The only code that knows the archive folder on disk.</description>

  <dependencies>
    <dependency>
      <groupId>aircheck</groupId>
      <artifactId>aircheck-model</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.ben-manes.caffeine</groupId>
      <artifactId>caffeine</artifactId>
    </dependency>
  </dependencies>
</project>
