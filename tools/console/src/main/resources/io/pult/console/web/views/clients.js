/** @import { View } from "../core/view.js" */
/** @import { Report } from "../core/types.js" */
import { card } from "../core/dom.js";
import { Table } from "../widgets/table.js";

/**
 * Who is connected, and what each owns.
 * @param {View} view
 */
export function clientsView(view) {
  const table = new Table([
    "Client",
    "User",
    "From",
    "Owns",
    "#Connection",
    "#Subscriptions",
    "#Unanswered",
  ]);
  const root = card("Clients", table.element);
  view.poll({ op: "report" }, root, (/** @type {Report} */ { clients }) => {
    clients.sort((a, b) => Math.sign(b.owns.length) - Math.sign(a.owns.length));
    table.set(
      clients.map((client) => [
        client.name + (client.number === view.connection.welcome?.connection ? " (this page)" : ""),
        client.user ?? "",
        client.peer,
        client.owns.join(", "),
        client.number,
        client.subscriptions,
        client.inFlight,
      ]),
    );
  });
  return [root];
}
