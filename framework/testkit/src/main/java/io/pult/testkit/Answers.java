package io.pult.testkit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The answers to one request: each is given once, and the last from then on. */
final class Answers<T> {
  private final Deque<T> left;

  Answers(List<T> answers) {
    if (answers.isEmpty()) {
      throw new IllegalArgumentException("a request needs at least one answer");
    }
    left = new ArrayDeque<>(answers);
  }

  T next() {
    return left.size() > 1 ? left.removeFirst() : left.getFirst();
  }
}
