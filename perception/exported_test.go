package perception_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"testing"

	"quarry/internal/testkit/testpeer"
	"quarry/perception"
)

// answers holds, for each file, onnxruntime's label at each point; "" is a tie.
type answers map[string][]string

// probe is the point that testdata/runtime.py tries in turn i.
func probe(i, inputs int) (point []float64) {
	for _, prime := range []float64{2, 3, 5, 7}[:inputs] {
		_, fraction := math.Modf(float64(i+1) * math.Sqrt(prime))
		point = append(point, float64(float32(3*fraction)))
	}
	return point
}

func agree(t *testing.T, n *perception.Network, labels []string) {
	t.Helper()
	compared, seen := 0, map[string]bool{}
	for i, want := range labels {
		if want == "" {
			continue
		}
		point := probe(i, n.Inputs())
		if got := n.Name(n.Classify(point...)); got != want {
			t.Fatalf("at %v the class is %s, and onnxruntime says %s", point, got, want)
		}
		compared, seen[want] = compared+1, true
	}
	if len(labels) != 10_000 || compared < 9900 || len(seen) < 2 {
		t.Fatalf("compared %d of %d points, in %d classes", compared, len(labels), len(seen))
	}
}

func exportedFiles(t testing.TB) []string {
	t.Helper()
	paths := must(filepath.Glob("testdata/exported/*.onnx"))
	if len(paths) < 30 {
		t.Fatalf("found only %d exported networks", len(paths))
	}
	return paths
}

func TestExportedNetworksAgreeWithOnnxruntime(t *testing.T) {
	var recorded answers
	packed := bytes.NewReader(must(os.ReadFile("testdata/exported/answers.json.gz")))
	if err := json.NewDecoder(must(gzip.NewReader(packed))).Decode(&recorded); err != nil {
		t.Fatal(err)
	}
	for _, path := range exportedFiles(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			n, err := perception.Load(path)
			if err != nil {
				t.Fatal(err)
			}
			agree(t, n, recorded[filepath.Base(path)])
			again := must(perception.Parse("copy", n.ONNX()))
			if !reflect.DeepEqual(again.Layers(), n.Layers()) || !reflect.DeepEqual(again.Names(), n.Names()) {
				t.Error("the network changed on its way through ONNX")
			}
		})
	}
}

func TestOnnxruntimeReadsOurs(t *testing.T) {
	python := testpeer.Python(t, "onnxruntime")
	named := randomNetwork(1, 2, 8, 8, 3)
	networks := map[string]*perception.Network{
		"cells.onnx":   must(perception.Grid{Bounds: square, Cell: 1}.Train()),
		"sight.onnx":   must(perception.Grid{Bounds: square, Cell: 1, Sight: 1.5}.Train()),
		"float64.onnx": must(perception.Load("testdata/exported/sklearn-float64.onnx")),
		"named.onnx":   must(perception.New(named.Layers(), []string{"0", "1", "2"})),
	}
	args, dir := []string{"testdata/runtime.py"}, t.TempDir()
	for name, n := range networks {
		args = append(args, write(t, dir, name, n.ONNX()))
	}
	command := exec.CommandContext(t.Context(), python, args...)
	command.Stderr = t.Output()
	output, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	var got answers
	if err := json.Unmarshal(output, &got); err != nil {
		t.Fatal(err)
	}
	for name, n := range networks {
		t.Run(name, func(t *testing.T) { agree(t, n, got[name]) })
	}
}
