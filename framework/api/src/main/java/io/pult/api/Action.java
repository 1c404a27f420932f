package io.pult.api;

/** What a request does to a property. */
public enum Action {
  READ,
  WRITE,
  CALL;

  public static Action of(PropertyClass propertyClass) {
    if (propertyClass.isRead()) {
      return READ;
    }
    return propertyClass.isWrite() ? WRITE : CALL;
  }
}
