package io.pult.runtime.config;

import io.pult.api.config.YamlNode;
import io.pult.runtime.ControllerConfig;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A top-level key of the configuration that belongs to a service beside the runtime.
 *
 * @param reader reads the key's node, knowing the links and devices; it throws ConfigException
 * @param printer the lines that stand under the key in {@code pult check}, without indentation
 */
public record Section<T>(
    String key,
    BiFunction<YamlNode, ControllerConfig, T> reader,
    Function<T, List<String>> printer) {}
