<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.pult</groupId>
    <artifactId>pult-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>pult-history</artifactId>
  <description>The archive of values, in SQLite</description>

  <dependencies>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-settings</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-proto</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
