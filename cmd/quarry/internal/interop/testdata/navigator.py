"""A stand-in for Nav2 with its actions. Whenever its controller has no goal, it sends the velocities of a recovery."""

import functools
import uuid
from typing import Any

from action_msgs.msg import GoalStatus, GoalStatusArray
from geometry_msgs.msg import TwistStamped
from nav2 import Nav2
from nav2_msgs.action import FollowPath, NavigateThroughPoses, NavigateToPose
from rclpy.action import ActionClient, ActionServer, CancelResponse
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.qos import qos_profile_action_status_default
from rclpy.task import Future

ACTIONS = {
    "navigate_to_pose": (NavigateToPose, lambda goal: [goal.pose]),
    "navigate_through_poses": (NavigateThroughPoses, lambda goal: goal.poses),
    "follow_path": (FollowPath, lambda goal: goal.path.poses),
}
RECOVERY_TURN = 0.777
QUIET, RECOVERY = 4, 8  # steps: a goal begins with a recovery, and a quiet time lies on either side of one


class Navigator(Nav2):
    def __init__(self, floor: Any, base: Any, speed: float, ways: str) -> None:
        super().__init__(floor, base, speed)
        self.outcomes: dict[bytes, str] = {}
        self.task: Any = None
        self.steps, self.obeyed_recovery, self.blocked = 0, False, False
        self.actions: set[str] = set()
        self.ways = ways
        # A real follow_path lists its own goals.
        topic = "unread" if ways == "follow_path" else "follow_path/_action/status"
        self.following = self.create_publisher(GoalStatusArray, topic, qos_profile_action_status_default)
        self.client = ActionClient(self, NavigateToPose, "navigate_to_pose")
        for action in filter(None, ["navigate_to_pose", ways]):
            ActionServer(
                self,
                ACTIONS[action][0],
                action,
                self.execute,
                handle_accepted_callback=functools.partial(self.begin, action),
                cancel_callback=lambda _: CancelResponse.ACCEPT,
                callback_group=ReentrantCallbackGroup(),
            )

    def accept(self, goal: Any) -> None:
        self.client.send_goal_async(NavigateToPose.Goal(pose=goal))

    def begin(self, action: str, handle: Any) -> None:
        if self.task:
            self.end("displaced", self.task.abort)
        self.task, self.steps = handle, 0
        self.actions.add(action)
        handle.kind, poses = ACTIONS[action]
        handle.last_pose = poses(handle.request)[-1]
        self.outcomes[bytes(handle.goal_id.uuid)] = "active"
        handle.ended = Future()
        handle.execute()

    async def execute(self, handle: Any) -> Any:
        finish = await handle.ended
        finish()
        return handle.kind.Result(error_code=208 if self.blocked else 0)

    def end(self, outcome: str, finish: Any) -> None:
        self.outcomes[bytes(self.task.goal_id.uuid)] = outcome
        self.task.ended.set_result(finish)
        self.task, self.goal, self.steps = None, None, 0
        self.following.publish(GoalStatusArray())

    def follow(self) -> None:
        super().accept(self.task.last_pose)
        status = GoalStatus(status=GoalStatus.STATUS_EXECUTING)
        status.goal_info.goal_id.uuid = list(uuid.uuid4().bytes)
        self.following.publish(GoalStatusArray(status_list=[status]))

    def steer(self) -> None:
        self.obeyed_recovery |= self.base.speed < 0 or self.base.turn == RECOVERY_TURN
        self.steps += 1
        if self.task and self.task.is_cancel_requested:
            self.end("cancelled", self.task.canceled)
        elif self.task and self.blocked:
            self.end("aborted", self.task.abort)
        elif self.task and self.steps >= RECOVERY + 2 * QUIET:
            if self.goal is None:
                self.follow()
            super().steer()
            if self.goal is None:
                self.end("succeeded", self.task.succeed)
        else:
            command = TwistStamped()
            recovers = self.steps > QUIET and (not self.task or self.steps <= QUIET + RECOVERY)
            if recovers and self.ways != "follow_path":
                command.twist.angular.z, command.twist.linear.x = RECOVERY_TURN, -0.1 * (self.steps // 8 % 2)
            self.publisher.publish(command)

    def report(self) -> dict[str, Any]:
        goals = list(self.outcomes.values())
        return {"goals": goals, "actions": sorted(self.actions), "obeyedRecovery": self.obeyed_recovery}
