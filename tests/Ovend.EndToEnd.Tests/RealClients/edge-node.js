// An oven behind Eclipse Tahu's client. It prints each command that it gets. Arguments: the client's folder, and the broker's port.
const [folder, port] = process.argv.slice(2);
const client = require(folder).newClient({
  serverUrl: `mqtt://127.0.0.1:${port}`,
  username: null,
  password: null,
  clientId: "edge",
  groupId: "Plant",
  edgeNode: "Edge",
  keepalive: 60,
  mqttOptions: { reconnectPeriod: 100 },
});

const [IDLE, RUNNING, DONE, ABORTED] = [0, 2, 3, -1];
const metrics = [
  ["State", "Int8", IDLE],
  ["Batch", "String", ""],
  ["Burnt", "UInt32", 0],
  ["Temperature", "Int16", -40],
  ["Cmd/Action", "Int32", 0],
  ["Cmd/Batch", "String", ""],
  ["Cmd/Lots", "String", ""],
  ["Cmd/Seconds", "UInt32", 0],
  ["Cmd/Expires", "DateTime", 0],
].map(([name, type, value], alias) => ({ name, type, value, alias }));
const named = (name) => metrics.find((metric) => metric.name === name);

function birth() {
  client.publishNodeBirth({ timestamp: Date.now(), metrics: [{ name: "Node Control/Rebirth", type: "Boolean", value: false }] });
  client.publishDeviceBirth("Oven1", { timestamp: Date.now(), metrics });
}

function change(values) {
  const changed = Object.entries(values).map(([name, value]) => {
    named(name).value = value;
    return { alias: named(name).alias, type: named(name).type, value, timestamp: Date.now() };
  });
  client.publishDeviceData("Oven1", { timestamp: Date.now(), metrics: changed });
}

function end(values) {
  change(values);
  change({ State: IDLE });
}

client.on("birth", birth);
client.on("error", () => {});
client.on("ncmd", (payload) => {
  if (payload.metrics.some((metric) => metric.name === "Node Control/Rebirth" && metric.value === true)) {
    birth();
  }
});
client.on("dcmd", (_device, payload) => {
  const command = Object.fromEntries(payload.metrics.map((metric) => [metrics[Number(metric.alias)].name, String(metric.value)]));
  console.log(JSON.stringify(command));
  const seconds = Number(command["Cmd/Seconds"]);
  if (command["Cmd/Action"] === "2") {
    end({ State: ABORTED });
  } else if (command["Cmd/Batch"] !== named("Batch").value && Number(command["Cmd/Expires"]) > Date.now()) {
    change({ Batch: command["Cmd/Batch"], State: RUNNING });

    // Enough to take the sequence round.
    for (let count = 0; count < 260; count++) {
      client.publishNodeData({ timestamp: Date.now(), metrics: [] });
    }

    setTimeout(() => end({ Burnt: seconds, State: DONE }), seconds * 1000);
  }
});
