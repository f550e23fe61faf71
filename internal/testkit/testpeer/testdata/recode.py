"""Decodes and encodes samples again, with rclpy or, given a distribution's name, with rosbags."""

import base64
import importlib
import json
import os
import sys
from pathlib import Path


class Rclpy:
    def read(self, name, sample):
        from rclpy.serialization import deserialize_message, serialize_message

        package, _, short = name.split("/")
        for prefix in os.environ["AMENT_PREFIX_PATH"].split(":"):
            description = Path(prefix, "share", name + ".json")
            if description.exists():
                hashes = json.loads(description.read_text())["type_hashes"]
                type_hash = next(h["hash_string"] for h in hashes if h["type_name"] == name)
                message = deserialize_message(sample, getattr(importlib.import_module(package + ".msg"), short))
                return type_hash, message, [serialize_message(message)]
        return None

    def fields(self, message):
        return message.get_fields_and_field_types()


class Rosbags:
    def __init__(self, distro):
        from rosbags.typesys import Stores, get_typestore

        self.store = get_typestore(Stores("ros2_" + distro))

    def read(self, name, sample):
        if name not in self.store.types:
            return None
        message = self.store.deserialize_cdr(sample, name)
        both = [self.store.serialize_cdr(message, name, little_endian=order) for order in (True, False)]
        return self.store.hash_rihs01(name), message, both

    def fields(self, message):
        return [name for name, _ in self.store.fielddefs[message.__msgtype__][1]]


def plain(codec, value):
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, bytes):  # rclpy's form of one byte
        return value[0]
    if isinstance(value, (bool, int, float, str)):
        return value
    if isinstance(value, list):
        return [plain(codec, item) for item in value]
    return {name.replace("_", ""): plain(codec, getattr(value, name)) for name in codec.fields(value)}


def recode(codec, sample):
    reading = codec.read(sample["Type"], base64.b64decode(sample["Bytes"]))
    if reading is None:
        return None
    type_hash, message, encodings = reading
    return {
        "Hash": type_hash,
        "Fields": plain(codec, message),
        "Reencoded": [base64.b64encode(encoding).decode() for encoding in encodings],
    }


if __name__ == "__main__":
    chosen = Rosbags(sys.argv[1]) if len(sys.argv) > 1 else Rclpy()
    json.dump([recode(chosen, sample) for sample in json.load(sys.stdin)], sys.stdout)
