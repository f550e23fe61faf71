package poselog

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"quarry/internal/input/badinput"
	"quarry/perception"
)

// floor has a wall along its top.
var floor = Arena{2, perception.Rect{Max: perception.Point{X: 3, Y: 3}}, func(p perception.Point) bool { return p.Y < 2.5 }}

var covariance = strings.Repeat("0.0,", 36)

var spellings = []string{
	"x,y,label\n0.5,1.234,hall\n2,1,print room\n",
	"0.5,1.234,hall\n2,1,print room",
	"0,5;1,234;hall\n2;1;print room",
	"# x y label\n0.5|1.234|hall\n2|1|print room",
	"# x, y, label\n5e-01, 1.234, hall\n2, 1, print room\n",
	"sep=;\nX;Y;Room\n0,5;1,234;HALL;;\n;;\n2;1; Print  Room\n",
	"\"Log of 3 May, x and y\n\ntime\tClass\tY (m)\tnote\tX [m]\n1\thall\t1,234\t\t0,5\n2\tprint room\t1\t\"two\nlines\"\t2\n",
	"x,y,label,room\n\"0,5\",\"1,234\",\"hall\",a\n# moved\nx,y,label,room\n2,1,print room,b\n",
	// numpy.savetxt, and columns that are lined up
	"# x y label\n5.000e-01 1.234e+00 hall\n# x y label\n2.000e+00 1.000e+00 print room\n",
	"# label y (m) x (m)\nhall,1.234,0.5\nprint room,1,2\n",
	"Poses by x y and room\n  time  room          x     y\n  1     hall          0,5   1,234 \n  2     \"print room\"  2     1\n",
	"0.5 1.234 hall\n2 1 print room\n",
	// rostopic echo -p
	"%time,field.header.frame_id,field.pose.position.x,field.pose.position.y,field.pose.orientation.x,field.pose.orientation.y,room\n" +
		"1,map,0.5,1.234,0,0,hall\n2,map,2,1,0,0,print room\n",
	"%time,field.x,field.y,field.theta,label\n1,0.5,1.234,0.1,hall\n2,2,1,0.2,print room\n",
	// PlotJuggler, and pandas after a merge
	"__time,x,y,/imu/linear_acceleration/x,room\n0,0.5,1.234,,hall\n1,,,0.02,\n2,2,1,,print room\n",
	"__time,/odom/pose/pose/position/x,/odom/pose/pose/position/y,/odom/twist/twist/linear/x,/room/data\n" +
		"0,1,1,0,\n1,,,,hall\n2,0.5,1.234,0,\n3,,,,print room\n4,2,1,0,\n",
	"/tf/map/pursuer/translation/x,/tf/map/pursuer/translation/y,/odom/pose/position/x,/odom/pose/position/y,label\n" +
		"0.5,1.234,9,9,hall\n2,1,9,9,print room\n",
	",pose.position.x,pose.position.y,speed,label\n0,0.5,1.234,NaN,hall\n1,NaN,NaN,3,NaN\n2,2,1,,print room\n",
	// ros2 topic echo --csv, of a Pose, a PointStamped, a PoseStamped and an Odometry
	"0.5,1.234,0.0,0.0,0.0,0.6,0.8,hall\n2.0,1.0,0.0,0.0,0.0,0.0,1.0,print room\n",
	"17,5,map,0.5,1.234,0.0,hall\n18,5,map,2.0,1.0,0.0,print room\n",
	"17,5,,0.5,1.234,0.0,0.0,0.0,0.0,1.0,hall\n18,5,,2.0,1.0,0.0,0.0,0.0,0.0,1.0,print room\n",
	"17,5,odom,base,0.5,1.234,0.0,0.0,0.0,0.0,1.0," + covariance + "0,0,0,0,0,0," + covariance + "hall\n" +
		"18,5,odom,base,2.0,1.0,0.0,0.0,0.0,0.0,1.0," + covariance + "0,0,0,0,0,0," + covariance + "print room\n",
}

func TestSpellingsOfOneLog(t *testing.T) {
	want := Log{"f", []perception.Sample{{Input: []float64{0.5, 1.234}}, {Input: []float64{2, 1}, Class: 1}}, []string{"hall", "print room"}, nil}
	for _, text := range spellings {
		if got, err := parse("f", text, floor); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestWholeLabelsAreTheClasses(t *testing.T) {
	withSight := floor
	withSight.Inputs = 4
	got, err := parse("f", "Evader X;evader_y;x;y;cell\n1;2;0;0;7\n1;1;2;2;03,0\n", withSight)
	want := []perception.Sample{{Input: []float64{0, 0, 1, 2}, Class: 7}, {Input: []float64{2, 2, 1, 1}, Class: 3}}
	if err != nil || got.Names != nil || !reflect.DeepEqual(got.Samples, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestTheEvadersPoseMayBeAnotherTopic(t *testing.T) {
	withSight := floor
	withSight.Inputs = 4
	got, err := parse("f", "__time,/evader/pose/position/x,/evader/pose/position/y,/amcl_pose/pose/position/x,/amcl_pose/pose/position/y,cell\n"+
		"0,,,0,0,1\n1,2,1,,,\n2,,,0.5,0,7\n", withSight)
	if want := []perception.Sample{{Input: []float64{0.5, 0, 2, 1}, Class: 7}}; err != nil || !reflect.DeepEqual(got.Samples, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"1,1,a\n-1,1,b\n1,-1,a":        "most poses lie outside the arena",
		"1,1,a\n2,1,b\n1,2.9,a":        "many poses lie outside the arena or in its obstacles (1 of 3)",
		"x,y,room\n1,1,2.01\n2,2,2.02": "fractions such as 2.01 are unlikely labels",
	} {
		if log, err := parse("f", text, floor); err != nil || len(log.Warnings) != 1 || !strings.Contains(log.Warnings[0], want) {
			t.Errorf("%q: got %q, %v, want %q", text, log.Warnings, err, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"\n\n":                      "f: the file is empty",
		"x,y,label\n":               "f: there are no poses",
		"a,b,c\n1,2,3":              "f:1: no header names the columns x, y, label",
		"title\nx,y,lable\n1,2,3":   "f:2: there is no column called label or class or room or cell or place: should lable be label?",
		"x (cm),y,label\n1,2,3":     "f:1: there is no column called x",
		"x,y,room,cell\n1,2,a,3":    "f:1: columns 3 (room) and 4 (cell) could both be meant",
		"x,y,X,label\n1,2,1,3":      "f:1: columns 1 (x) and 3 (X) could both be meant",
		"x,y,label\n\n0,5,1,5,hall": "f:3: the row has 5 values for 3 columns: a comma cannot both",
		"x,y,label\n1,2,a\n1,2,\n":  "f:3: the row has no label",
		"x,y,label\n,,a":            "f:2: the row has no x",
		"east,north,room\n1,2,a":    "(the line has: east, north, room)",
		"%time,field.position.x,field.position.y\n1,2,3": "no column called label or class or room or cell or place (the line has: %time, field.position.x,",
		"/a/position/x,/a/position/y,/b/position/x,room": "columns 1 (/a/position/x) and 3 (/b/position/x) could both be meant",
		"1.8,0.8,0.0102\n0.2,0.1,0.0103":                 "fractions such as 0.0102 are unlikely labels",
		"1.8,0.8,0.0\n0.2,0.1,0.0":                       "every label is 0",
		"17,5,map,0.5,1.2,0.0,0.0,0.0,0.0,1.0":           "from ros2 topic echo have no label",
		"x,y,label\n1,nan,a":                             `f:2: y is "nan"`,
		"title\nx,y,label\n1,2,\"a\n1,2,b":               `f:3: extraneous or missing "`,
		"x,y,label\n150,220,a\n30,280,b":                 "only 0 of its 2 poses are in the arena",
	} {
		if _, err := parse("f", text, floor); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

// The cupboard shares the hall's floor and is far rarer, so no network can get it right.
func TestLearnReportsHeldOutMistakes(t *testing.T) {
	var rows []string
	for label, room := range map[string]struct{ left, count int }{"hall": {0, 200}, "lab": {2, 100}} {
		random := rand.New(rand.NewPCG(1, uint64(room.left)))
		for range room.count {
			rows = append(rows, fmt.Sprintf("%d.%d,%d,%s", room.left, random.IntN(2), random.IntN(2), label))
		}
	}
	rows = append(rows, slices.Repeat([]string{"0.1,1,cupboard"}, 10)...)
	learn := func() (file []byte, trial Trial) {
		log, err := parse("f", strings.Join(rows, "\n"), floor)
		if err != nil {
			t.Fatal(err)
		}
		network, trial, err := log.Learn()
		if err != nil {
			t.Fatal(err)
		}
		return network.ONNX(), trial
	}
	file, got := learn()
	if want := (Trial{62, 60.0 / 62, []Confusion{{"cupboard", "hall", 2}}, nil}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	slices.Reverse(rows)
	if again, _ := learn(); !slices.Equal(file, again) {
		t.Error("the order of the rows changed the network")
	}
}

func TestLearnRefusesTooLittle(t *testing.T) {
	for text, want := range map[string]string{
		"1,1,a\n2,2,b\n":             "too few poses",
		strings.Repeat("1,1,a\n", 9): "different classes, and has 1",
	} {
		log, _ := parse("f", text, floor)
		if _, _, err := log.Learn(); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range spellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		log, err := parse("f", text, floor)
		if err != nil && !badinput.Is(err) {
			t.Fatal(err)
		}
		for _, s := range log.Samples {
			if len(s.Input) != 2 || s.Class < 0 || log.Names != nil && s.Class >= len(log.Names) {
				t.Fatalf("sample %v with the names %q", s, log.Names)
			}
		}
	})
}
