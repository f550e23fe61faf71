"""Makes the calls in its first argument, in JSON, as ros2 param and ros2 service do, and prints the answers."""

import json
import sys
from typing import Any

import rclpy
from rclpy.parameter import Parameter, parameter_value_to_python
from rclpy.parameter_client import AsyncParameterClient
from rclpy.task import Future
from std_srvs.srv import Trigger

rclpy.init()
node = rclpy.create_node("operator")
clients: dict[str, AsyncParameterClient] = {}


def answer(future: Future) -> Any:
    rclpy.spin_until_future_complete(node, future)
    return future.result()


def outcome(success: bool, words: str) -> str:
    return f"{'yes' if success else 'no'}: {words}"


def call(target: str, verb: str, *arguments: Any) -> str:
    if verb == "trigger":
        service = node.create_client(Trigger, f"{target}/{arguments[0]}")
        service.wait_for_service()
        response = answer(service.call_async(Trigger.Request()))
        return outcome(response.success, response.message)
    if target not in clients:
        clients[target] = AsyncParameterClient(node, target)
        clients[target].wait_for_services()
    client, names = clients[target], list(arguments)
    if verb == "list":
        return " ".join(answer(client.list_parameters(names)).result.names)
    if verb == "get":
        values = [parameter_value_to_python(value) for value in answer(client.get_parameters(names)).values]
        return json.dumps(values, default=list)
    if verb == "types":
        return str(list(answer(client.get_parameter_types(names)).types))
    if verb == "describe":
        d = answer(client.describe_parameters(names)).descriptors[0]
        limits = [(r.from_value, r.to_value) for r in d.floating_point_range]
        return f"type {d.type}, read-only {d.read_only}, range {limits}: {d.description} {d.additional_constraints}"
    parameters = [Parameter(name, value=value) for name, value in zip(arguments[::2], arguments[1::2], strict=True)]
    if verb == "set":
        return "; ".join(outcome(r.successful, r.reason) for r in answer(client.set_parameters(parameters)).results)
    result = answer(client.set_parameters_atomically(parameters)).result
    return outcome(result.successful, result.reason)


for words in json.loads(sys.argv[1]):
    print("answer", call(*words))
rclpy.shutdown()
