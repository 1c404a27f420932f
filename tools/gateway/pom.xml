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

  <artifactId>pult-gateway</artifactId>
  <description>Serves properties to EPICS clients over pvAccess</description>

  <dependencies>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-client</artifactId>
    </dependency>
    <dependency>
      <groupId>org.phoebus</groupId>
      <artifactId>core-pva</artifactId>
      <version>5.0.5</version>
      <exclusions>
        <!-- It checks TLS certificates, which the gateway does not use. -->
        <exclusion>
          <groupId>org.bouncycastle</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-codec-base</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-server</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId>
      <artifactId>pult-example-magnet</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
