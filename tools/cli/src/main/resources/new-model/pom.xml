<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.example</groupId>
  <artifactId>@name@</artifactId>
  <version>1.0</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <pult.version>@pult-api@</pult.version>
    <pult.lib>${project.basedir}/lib</pult.lib>
  </properties>

  <dependencies>
    <!-- Pult comes from lib/, so no repository needs to have it. -->
    <dependency>
      <groupId>io.pult</groupId><artifactId>pult-api</artifactId><version>${pult.version}</version>
      <scope>system</scope><systemPath>${pult.lib}/pult-api.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId><artifactId>pult-links</artifactId><version>${pult.version}</version>
      <scope>system</scope><systemPath>${pult.lib}/pult-links.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId><artifactId>pult-runtime</artifactId><version>${pult.version}</version>
      <scope>system</scope><systemPath>${pult.lib}/pult-runtime.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>io.pult</groupId><artifactId>pult-testkit</artifactId><version>${pult.version}</version>
      <scope>system</scope><systemPath>${pult.lib}/pult-testkit.jar</systemPath>
    </dependency>

    <!-- Pult's own libraries, which the controller has. -->
    <dependency>
      <groupId>org.jspecify</groupId><artifactId>jspecify</artifactId><version>@jspecify@</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId><artifactId>snakeyaml-engine</artifactId><version>@snakeyaml-engine@</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.fazecast</groupId><artifactId>jSerialComm</artifactId><version>@jSerialComm@</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId><version>@slf4j-api@</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId><artifactId>logback-classic</artifactId><version>@logback-classic@</version>
      <scope>provided</scope>
      <exclusions><exclusion><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId></exclusion></exclusions>
    </dependency>

    <dependency>
      <groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><version>5.14.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <!-- No version in the name, so that target/ never holds two copies of the model. -->
    <finalName>@name@</finalName>
    <plugins>
      <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.0</version></plugin>
      <plugin><artifactId>maven-surefire-plugin</artifactId><version>3.5.4</version></plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId><version>3.4.2</version>
        <configuration>
          <!-- The property VERSION shows the jar's version. -->
          <archive><manifest><addDefaultImplementationEntries>true</addDefaultImplementationEntries></manifest></archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
