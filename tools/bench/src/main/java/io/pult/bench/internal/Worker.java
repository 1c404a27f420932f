package io.pult.bench.internal;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * A process of the benchmark: a peer's server, or a client that does what its standard input says.
 */
public final class Worker {
  static final String LISTENING = "listening on 127.0.0.1:";
  static final String RESULT = "result ";

  /** Work for a thread. */
  interface Job {
    void run() throws Exception;
  }

  private Worker() {}

  /** Takes a contender, and for a client the server's port. */
  public static void main(String[] args) throws Exception {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, fault) -> {
          fault.printStackTrace(System.err);
          Runtime.getRuntime().halt(1);
        });
    Confinement.require();
    Contender contender = Contender.valueOf(args[0]);
    BufferedReader orders =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    if (args.length == 1) {
      System.out.println(LISTENING + contender.serve());
      while (orders.readLine() != null) {}
    } else {
      Driver driver = new Driver(contender, Integer.parseInt(args[1]));
      for (String order = orders.readLine(); order != null; order = orders.readLine()) {
        String[] words = order.split(" ", -1);
        double[] figures = driver.run(Work.valueOf(words[0]), Integer.parseInt(words[1]));
        System.out.println(
            RESULT
                + Arrays.stream(figures)
                    .mapToObj(Double::toString)
                    .collect(Collectors.joining(" ")));
      }
    }
    System.exit(0);
  }

  static void daemon(Job job) {
    Thread thread = new Thread(() -> run(job));
    thread.setDaemon(true);
    thread.start();
  }

  /** For callbacks that may throw nothing checked. */
  static void run(Job job) {
    try {
      job.run();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
