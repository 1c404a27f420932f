/** @import { View } from "../core/view.js" */
import { h, setText } from "../core/dom.js";
import { clock } from "../core/format.js";
import { setTag, tag } from "../widgets/readout.js";

/**
 * What the page says of its connection: in the header, as a banner, and as the sign-in.
 * @param {View} view
 */
export function connectionStatus(view) {
  const { connection } = view;
  const name = h("span", { class: "controller" });
  const state = tag();
  const time = h("span", { class: "clock", title: "The controller's time when it was last heard" });
  const account = h("button", { onclick: useAccount });
  const banner = h("div", { class: "banner", role: "alert" });
  const token = h("input", {
    type: "password",
    class: "wide",
    required: true,
    autocomplete: "off",
  });
  const refusal = h("p", { role: "alert" });
  const signIn = h(
    "form",
    { class: "card sign-in" },
    h("h2", {}, "Sign in"),
    refusal,
    h("label", { class: "labelled" }, h("span", { class: "caption" }, "Token"), token),
    h("button", { class: "primary" }, "Sign in"),
  );
  signIn.addEventListener("submit", (event) => {
    event.preventDefault();
    connection.signIn(token.value.trim());
    token.value = "";
  });

  /** A page that was let in without a token may still want one, for more rights. */
  function useAccount() {
    if (connection.token) return connection.signIn("");
    signIn.hidden = !signIn.hidden;
    token.focus();
  }

  view.follow(connection, "change", () => {
    const { welcome, reason } = connection;
    const lost = connection.state === "lost";
    const denied = connection.state === "denied";
    document.body.dataset.connection = connection.state;
    document.title = `${lost ? "⊘ " : ""}${welcome ? `${welcome.controller} · ` : ""}Pult`;
    setText(name, welcome?.controller ?? "");
    setTag(
      state,
      connection.state === "up" ? "connected" : lost || denied ? "disconnected" : "connecting",
    );
    setText(account, connection.token ? `Sign out ${welcome?.user ?? ""}` : "Sign in");
    account.hidden =
      connection.state !== "up" || !(connection.token || welcome?.user || connection.lacksRights);
    const since = welcome ? ` since ${clock(connection.lastHeard)}` : "";
    setText(
      banner,
      lost
        ? `No connection to the controller${since}${reason && `: ${reason}`}. What you see is old, and nothing can be sent. Trying again …`
        : "",
    );
    signIn.hidden = !denied;
    refusal.className = connection.token ? "problem" : "hint";
    setText(refusal, reason);
    if (denied) token.focus();
  });
  view.every(250, () => setText(time, connection.lastHeard ? clock(connection.lastHeard) : ""));
  return { name, banner, signIn, corner: h("div", { class: "corner" }, account, state, time) };
}
