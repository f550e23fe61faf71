//go:build !purego

package vector

import "golang.org/x/sys/cpu"

var combine, eliminate = combinePlain, eliminatePlain

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		combine, eliminate = combineAVX2, eliminateAVX2
	}
}

//go:noescape
func combineAVX2(sum, matrix []float64, terms []Term)

//go:noescape
func eliminateAVX2(matrix, pivot []float64, terms []Term, squares []float64)
