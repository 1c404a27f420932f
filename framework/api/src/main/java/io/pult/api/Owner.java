package io.pult.api;

/** A client's connection: its 16-bit number, which no other open one has, and its name. */
public record Owner(int number, String name) {}
