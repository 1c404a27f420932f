package io.pult.console;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.FileDescriptorMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.pult.api.ControllerReport;
import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.DeviceState;
import io.pult.api.Names;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;

/**
 * Prometheus metrics. Each scrape takes them from the controller's reports, so they cost requests
 * and EQMs nothing. For one thread.
 */
final class Metrics implements AutoCloseable {
  private static final double NANOS = 1e9;

  private record Series(String name, Tags tags) {}

  private final Site site;
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final JvmGcMetrics collections = new JvmGcMetrics();
  private final Set<Series> registered = new HashSet<>();
  private final Map<Series, Double> values = new HashMap<>();

  Metrics(Site site) {
    this.site = site;
    List.of(
            collections,
            new JvmMemoryMetrics(),
            new JvmThreadMetrics(),
            new ProcessorMetrics(),
            new UptimeMetrics(),
            new FileDescriptorMetrics())
        .forEach(binder -> binder.bindTo(registry));
  }

  String scrape() {
    values.clear();
    ControllerReport report = site.controller.report();
    gauge(
        "build.info",
        "Always 1; the labels name the controller",
        Tags.of("controller", report.name(), "version", report.version()),
        1);
    counter("timing.events", "Timing events that have come", Tags.empty(), report.events());
    clients(report.clients());
    report.links().forEach(this::link);
    site.controller.devices().forEach(device -> device(site.controller.report(device.name())));
    gauge(
        "http.connections",
        "Open connections of the HTTP port",
        Tags.empty(),
        site.connections.get());
    site.answers.forEach(
        (status, count) ->
            counter(
                "http.responses",
                "HTTP answers",
                Tags.of("status", status.toString()),
                count.sum()));
    return registry.scrape();
  }

  @Override
  public void close() {
    collections.close();
    registry.close();
  }

  private void clients(List<ControllerReport.ClientInfo> clients) {
    gauge("clients", "Connected clients", Tags.empty(), clients.size());
    gauge(
        "subscriptions",
        "Subscriptions of all clients",
        Tags.empty(),
        clients.stream().mapToInt(ControllerReport.ClientInfo::subscriptions).sum());
    gauge(
        "requests.in.flight",
        "Unanswered requests of all clients",
        Tags.empty(),
        clients.stream().mapToInt(ControllerReport.ClientInfo::inFlight).sum());
  }

  private void link(ControllerReport.LinkInfo link) {
    Tags tags = Tags.of("link", link.name());
    for (ControllerReport.LinkState state : ControllerReport.LinkState.values()) {
      gauge(
          "link.state",
          "1 for the state that the link is in",
          tags.and("state", Names.of(state)),
          link.state() == state ? 1 : 0);
    }
    gauge("link.queued", "Commands that wait or run", tags, link.queued());
    counter("link.failures", "Failures of the link", tags, link.failures());
    counter("link.late.events", "Timing events served late", tags, link.lateEvents());
    counter("link.missed.events", "Timing events not served", tags, link.missedEvents());
  }

  /**
   * EQMs are summed over a link's devices of one model, or 1,000 devices would make 50,000 series.
   */
  private void device(DeviceReport report) {
    DeviceInfo device = report.device();
    Tags group = Tags.of("link", device.link(), "model", device.model());
    for (DeviceState state : DeviceState.values()) {
      gauge(
          "devices",
          "Devices in each state",
          group.and("state", Names.of(state)),
          device.state() == state ? 1 : 0);
    }
    Tags own = group.and("device", device.name());
    gauge("device.online", "1 if the device answers", own, device.online() ? 1 : 0);
    gauge("device.errors", "Current errors, of any severity", own, report.errors().size());
    for (DeviceReport.EqmTimes eqm : report.eqms()) {
      Tags tags = group.and("eqm", eqm.name());
      counter("eqm.runs", "Runs of the EQM", tags, eqm.runs());
      counter("eqm.failures", "Runs that failed", tags, eqm.failures());
      counter(
          "eqm.overruns",
          "Periods skipped, and requests overdue when a run ended",
          tags,
          eqm.overruns());
      add(
          "eqm.busy.seconds",
          "Time spent in the EQM",
          tags,
          eqm.totalNanos() / NANOS,
          true,
          Double::sum);
      add(
          "eqm.longest.seconds",
          "The longest run since the start",
          tags,
          eqm.maxNanos() / NANOS,
          false,
          Math::max);
    }
  }

  private void gauge(String name, String help, Tags tags, int value) {
    add(name, help, tags, value, false, Double::sum);
  }

  private void counter(String name, String help, Tags tags, long value) {
    add(name, help, tags, (double) value, true, Double::sum);
  }

  private void add(
      String name,
      String help,
      Tags tags,
      double value,
      boolean counts,
      DoubleBinaryOperator merge) {
    Series series = new Series("pult." + name, tags);
    values.merge(series, value, merge::applyAsDouble);
    if (!registered.add(series)) {
      return;
    }
    if (counts) {
      FunctionCounter.builder(series.name(), values, all -> all.getOrDefault(series, 0.0))
          .description(help)
          .tags(tags)
          .register(registry);
    } else {
      Gauge.builder(series.name(), values, all -> all.getOrDefault(series, 0.0))
          .description(help)
          .tags(tags)
          .register(registry);
    }
  }
}
