package io.pult.runtime.config;

import io.pult.api.Action;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.config.ConfigException;
import io.pult.api.config.Mistakes;
import io.pult.api.config.YamlNode;
import io.pult.api.internal.Glob;
import io.pult.runtime.CommonOptions;
import io.pult.runtime.ControllerConfig;
import io.pult.runtime.ModelType;
import io.pult.runtime.Plugins;
import io.pult.runtime.access.AccessPolicy;
import io.pult.runtime.access.Grant;
import io.pult.runtime.access.Role;
import io.pult.runtime.access.Tokens;
import io.pult.runtime.access.User;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;

/** Reads the section access: roles, users, and what anonymous clients get. */
final class AccessReader {

  private static final String ROLES = "roles";
  private static final String USERS = "users";
  private static final String ANONYMOUS = "anonymous";
  private static final String TOKEN_HASH = "token-hash";
  private static final String SUBJECT = "subject";

  /**
   * The panels of real hardware too, so that roles can stay as they are when a link is simulated.
   */
  private final Map<String, ModelType> devices = new LinkedHashMap<>();

  private final boolean certificates;
  private final Mistakes mistakes = new Mistakes();
  private final Map<String, Role> roles = new LinkedHashMap<>();

  /** Who has each token and subject. */
  private final Map<Object, String> proofs = new HashMap<>();

  AccessReader(ControllerConfig controller, Plugins plugins, boolean certificates) {
    this.certificates = certificates;
    controller.links().stream()
        .flatMap(link -> link.devices().stream())
        .forEach(
            device -> {
              ModelType model = plugins.model(device.model()).orElseThrow();
              devices.put(device.name(), model);
              model
                  .panel()
                  .ifPresent(
                      panel -> devices.put(device.name() + CommonOptions.PANEL_SUFFIX, panel));
            });
  }

  AccessPolicy read(YamlNode node) {
    node.allowKeys(List.of(ROLES, USERS, ANONYMOUS));
    for (YamlNode role : node.get(ROLES).entries()) {
      roles.put(
          role.key(), new Role(role.key(), mistakes.attempt(() -> grants(role)).orElse(List.of())));
    }
    List<User> users = new ArrayList<>();
    for (YamlNode user : node.find(USERS).map(YamlNode::entries).orElse(List.of())) {
      mistakes.check(() -> users.add(user(user)));
    }
    List<Role> anonymous =
        node.find(ANONYMOUS)
            .flatMap(names -> mistakes.attempt(() -> roles(names)))
            .orElse(List.of());
    mistakes.throwIfAny();
    if (users.isEmpty() && anonymous.isEmpty()) {
      throw node.mistake("access lets nobody in: it needs users, or a role for anonymous");
    }
    return new AccessPolicy(List.copyOf(roles.values()), users, anonymous);
  }

  static List<String> lines(AccessPolicy access) {
    List<String> lines = new ArrayList<>(List.of("access:", "  " + ROLES + ":"));
    for (Role role : access.roles()) {
      lines.add(
          line(
              role.name(),
              Stream.of(Action.values())
                  .map(
                      action ->
                          ConfigPrinter.entry(
                              Names.of(action),
                              role.grants().stream()
                                  .filter(grant -> grant.action() == action)
                                  .map(Grant::pattern)
                                  .toList()))
                  .toList()));
    }
    lines.add("  " + USERS + ":");
    for (User user : access.users()) {
      List<String> entries =
          new ArrayList<>(
              List.of(
                  ConfigPrinter.entry(ROLES, names(user.roles())),
                  ConfigPrinter.entry(TOKEN_HASH, user.tokenHashes())));
      user.subject()
          .ifPresent(subject -> entries.add(ConfigPrinter.entry(SUBJECT, subject.getName())));
      lines.add(line(user.name(), entries));
    }
    lines.add("  " + ConfigPrinter.entry(ANONYMOUS, names(access.anonymous())));
    return lines;
  }

  private static String line(String name, List<String> entries) {
    return "    " + name + ": " + ConfigPrinter.map(entries);
  }

  private static List<String> names(List<Role> roles) {
    return roles.stream().map(Role::name).toList();
  }

  private List<Grant> grants(YamlNode role) {
    requireName(role, "role");
    role.allowKeys(Stream.of(Action.values()).map(Names::of).toList());
    List<Grant> grants = new ArrayList<>();
    for (Action action : Action.values()) {
      for (YamlNode item : role.find(Names.of(action)).map(YamlNode::items).orElse(List.of())) {
        mistakes.check(
            () -> grants.add(known(item, item.check(() -> Grant.parse(action, item.text())))));
      }
    }
    return grants;
  }

  /**
   * A name without wildcards that matches nothing is a slip, which would show only as a refusal.
   */
  private Grant known(YamlNode item, Grant grant) {
    List<ModelType> models =
        devices.entrySet().stream()
            .filter(device -> Glob.matches(grant.device(), device.getKey()))
            .map(Map.Entry::getValue)
            .distinct()
            .toList();
    List<PropertyInfo> forms =
        models.stream().flatMap(model -> model.properties().stream()).toList();
    if (models.isEmpty() && !Glob.hasWildcard(grant.device())) {
      throw item.mistake(
          "there is no device "
              + grant.device()
              + Names.suggestion(grant.device(), devices.keySet()));
    } else if (models.isEmpty() || Glob.hasWildcard(grant.property())) {
      return grant;
    }
    List<PropertyInfo> named =
        forms.stream().filter(form -> form.name().equals(grant.property())).toList();
    if (named.isEmpty()) {
      throw item.mistake(
          grant.device()
              + " has no property "
              + grant.property()
              + Names.suggestion(
                  grant.property(), forms.stream().map(PropertyInfo::name).toList()));
    } else if (named.stream()
        .noneMatch(
            form ->
                Action.of(form.propertyClass()) == grant.action()
                    || (form.consuming() && grant.action() == Action.WRITE))) {
      throw item.mistake(
          grant.pattern()
              + " takes no "
              + Names.of(grant.action())
              + "; list it under "
              + Names.of(Action.of(named.get(0).propertyClass())));
    }
    return grant;
  }

  private User user(YamlNode user) {
    requireName(user, "user");
    if (user.toString().matches("(?s).*" + Tokens.PREFIX + "[\\w-]{43}.*")) {
      // No other message may be made of this entry, since it might repeat the token.
      throw user.mistake(
          "a token itself does not belong here; give " + TOKEN_HASH + ", as pult token prints it");
    }
    user.allowKeys(List.of(ROLES, TOKEN_HASH, SUBJECT));
    List<String> hashes =
        user.find(TOKEN_HASH).map(YamlNode::items).orElse(List.of()).stream()
            .map(item -> claim(item, user, hash(item)))
            .toList();
    Optional<X500Principal> subject =
        user.find(SUBJECT).map(item -> claim(item, user, subject(item)));
    if (hashes.isEmpty() && subject.isEmpty()) {
      throw user.mistake(
          "user " + user.key() + " cannot log in without a " + TOKEN_HASH + " or a " + SUBJECT);
    }
    return new User(user.key(), roles(user.get(ROLES)), hashes, subject);
  }

  private static String hash(YamlNode item) {
    String hash = item.text().strip().toLowerCase(Locale.ROOT);
    if (!Tokens.isHash(hash)) {
      throw item.mistake(
          TOKEN_HASH + " must be sha256: and 64 hex digits, as pult token prints it");
    }
    return hash;
  }

  private X500Principal subject(YamlNode item) {
    if (!certificates) {
      throw item.mistake(
          "a subject needs client-ca in the section tls, which says who may sign client certificates");
    }
    try {
      X500Principal subject = new X500Principal(item.text());
      if (!subject.getName().isEmpty()) {
        return subject;
      }
    } catch (IllegalArgumentException e) {
      throw noSubject(item);
    }
    throw noSubject(item);
  }

  private static ConfigException noSubject(YamlNode item) {
    return item.mistake(
        SUBJECT + " must be a name such as \"CN=daq,O=Lab\", not " + Names.quote(item.text()));
  }

  private <T> T claim(YamlNode item, YamlNode user, T proof) {
    String other = proofs.putIfAbsent(proof, user.key());
    if (other != null) {
      throw item.mistake("user " + other + " has this already; each needs their own");
    }
    return proof;
  }

  private List<Role> roles(YamlNode names) {
    return names.words().stream()
        .map(
            name ->
                roles.values().stream()
                    .filter(role -> role.name().equalsIgnoreCase(name))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            names.mistake(
                                "there is no role "
                                    + Names.quote(name)
                                    + Names.suggestion(name, roles.keySet()))))
        .toList();
  }

  private static void requireName(YamlNode entry, String kind) {
    entry.check(() -> User.requireName(kind, entry.key()));
  }
}
