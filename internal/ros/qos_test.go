package ros_test

import (
	"testing"

	"quarry/internal/ros"
)

func TestUnderZenohOnlyTypesClash(t *testing.T) {
	publisher := ros.Endpoint{Type: "std_msgs/msg/Bool", QoS: ros.Sensor, MatchesAnyQoS: true}
	subscriber := ros.Endpoint{Type: publisher.Type, QoS: ros.Latched, MatchesAnyQoS: true}
	if why := ros.Mismatch(publisher, subscriber); why != "" {
		t.Errorf("got %q", why)
	}
	subscriber.Type = "std_msgs/msg/String"
	if ros.Mismatch(publisher, subscriber) == "" {
		t.Error("different types match")
	}
}
