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

  <artifactId>pult-cli</artifactId>
  <description>The pult command</description>

  <dependencies>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-settings</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-server</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-console</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-client</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-links</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-json</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-reader</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-terminal-jni</artifactId>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
    </dependency>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcpkix-jdk18on</artifactId>
    </dependency>
  </dependencies>
</project>
