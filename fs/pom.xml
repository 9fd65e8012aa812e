<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.norkit</groupId>
    <artifactId>norkit-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>norkit-fs</artifactId>
  <description>A small filesystem and its java.nio provider</description>

  <dependencies>
    <dependency>
      <groupId>dev.norkit</groupId>
      <artifactId>norkit-ftl</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.norkit</groupId>
      <artifactId>norkit-powercut</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.jimfs</groupId>
      <artifactId>jimfs</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.lucene</groupId>
      <artifactId>lucene-core</artifactId>
      <version>9.12.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
