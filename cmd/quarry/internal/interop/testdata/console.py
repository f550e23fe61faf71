"""An operator's node: it reads every topic of a quarry_msgs type, and looks at the graph as ROS's tools do."""

import contextlib

import quarry_msgs.msg
from diagnostic_msgs.msg import DiagnosticArray
from rcl_interfaces.msg import Log
from rclpy.node import Node, NodeNameNonExistentError
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from std_msgs.msg import Bool, String

QUARRY_TYPES = {name: kind for name, kind in vars(quarry_msgs.msg).items() if hasattr(kind, "SLOT_TYPES")}
QUARRY_TYPES = {name: kind for name, kind in QUARRY_TYPES.items() if "_" not in name}
ONLY_IN_A_SEARCH = {
    "FloorReport",
    "LaserPose",
    "LaserState",
    "PerceptionReport",
    "SearchOrders",
    "SearchStatus",
    "StageDraw",
}


class Console(Node):
    def __init__(self):
        super().__init__("console")
        self.unread = set(QUARRY_TYPES) - ONLY_IN_A_SEARCH
        self.followed, self.diagnosed, self.percepts, self.loggers = set(), set(), set(), set()
        self.graph, self.state, self.repeater, self.copies = {}, None, None, 0
        self.command = self.create_publisher(String, "command", 10)
        self.estop = self.create_publisher(Bool, "estop", 10)
        self.create_subscription(DiagnosticArray, "/diagnostics", self.read_diagnostics, 10)
        latched = QoSProfile(depth=1000, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        self.create_subscription(Log, "/rosout", lambda entry: self.loggers.add(entry.name), latched)
        self.create_timer(0.5, self.look)

    def repeat(self, word: str) -> None:
        """Sends a command from a new publisher, again and again, in place of any that was being repeated."""
        publisher = self.create_publisher(String, "command", 10)

        def send() -> None:
            publisher.publish(String(data=word))
            self.copies += 1

        if self.repeater:
            self.repeater.cancel()
        self.repeater = self.create_timer(0.5, send)

    def read_diagnostics(self, message):
        self.diagnosed.update(status.name for status in message.status)

    def look(self):
        for topic, (kind, *_) in self.get_topic_names_and_types():
            if kind.startswith("quarry_msgs/") and topic not in self.followed:
                self.followed.add(topic)
                self.create_subscription(QUARRY_TYPES[kind.split("/")[-1]], topic, self.read, qos_profile_sensor_data)
        graph = {}
        for name, namespace in self.get_node_names_and_namespaces():
            with contextlib.suppress(NodeNameNonExistentError):
                graph[namespace.rstrip("/") + "/" + name] = {
                    "publishes": sorted(t for t, _ in self.get_publisher_names_and_types_by_node(name, namespace)),
                    "subscribes": sorted(t for t, _ in self.get_subscriber_names_and_types_by_node(name, namespace)),
                }
        self.graph = graph

    def read(self, message):
        kind = type(message).__name__
        self.unread.discard(kind)
        if kind == "Percept":
            self.percepts.add((message.stage, message.class_id))
        elif kind == "State":
            self.state = message
        for field in message.get_fields_and_field_types():
            value = getattr(message, field)
            for held in value if isinstance(value, list) else [value]:
                if type(held).__name__ in self.unread:
                    self.read(held)

    def report(self):
        state = self.state or quarry_msgs.msg.State()
        return {
            "graph": self.graph,
            "estopReaders": self.estop.get_subscription_count(),
            "unread": sorted(self.unread),
            "diagnosed": sorted(self.diagnosed),
            "loggers": sorted(self.loggers),
            "percepts": sorted(self.percepts),
            "copies": self.copies,
            "starts": state.starts,
            "running": state.running,
            "hold": state.hold,
            "episodes": state.episodes,
            "captures": state.captures,
            "return": state.total_return,
            "spots": {robot.name: [robot.spot.x, robot.spot.y] for robot in state.robots},
        }
