package gz

import (
	"encoding/hex"
	"testing"
	"time"

	"quarry/msgs"
)

// The real test of these is a game in Gazebo: see the package live.

func TestCommandsAreEncoded(t *testing.T) {
	if got := hex.EncodeToString(RunUntil(3*time.Second + 40)); got != "3a0408031028" {
		t.Errorf("run_to_sim_time {sec: 3, nsec: 40} is %s", got)
	}
	twist := &msgs.Twist{Linear: msgs.Vector3{X: 0.2}, Angular: msgs.Vector3{Z: -1}}
	if got := Odometry(proto{}.with(3, Twist(twist))).Twist.Twist; got != *twist {
		t.Errorf("%v came back as %v", twist, got)
	}
}

func FuzzAnyBytesCanBeRead(f *testing.F) {
	whole := proto{}.with(1, proto{}.with(1, proto{}.withInteger(1, 7))).with(2, proto("frame")).withDouble(4, -3).with(14, make(proto, 19))
	for length := range len(whole) + 1 {
		f.Add([]byte(whole[:length]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if Odometry(data); 8*len(Scan(data).Ranges) > len(data) {
			t.Error("a scan has more ranges than its bytes hold")
		}
	})
}
