<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>aircheck</groupId>
    <artifactId>aircheck-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>aircheck-simulator</artifactId>
  <description>A stand-in Twitch and a show whose frames carry their numbers, for the demo and the tests.</description>

  <dependencies>
    <dependency>
      <groupId>aircheck</groupId>
      <artifactId>aircheck-archive</artifactId>
    </dependency>
  </dependencies>
</project>
