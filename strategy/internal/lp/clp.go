package lp

/*
#cgo pkg-config: clp
#include <coin/Clp_C_Interface.h>
*/
import "C"

import (
	"math"
	"slices"
	"unsafe"
)

// CLP's codes for how a solve ended and for where a variable stands.
const (
	clpOptimal    = 0
	clpInfeasible = 1
	clpUnbounded  = 2
	clpStopped    = 3

	clpBasic        = 1
	clpAtLowerBound = 3
)

const (
	clpTolerance = 1e-9
	// CLP has called answers optimal that were off by more than this.
	clpLargestResidual = 1e-6
	// CLP's own time limit counts processor time, so it runs in bursts with a look at Stop between.
	clpPivotsPerBurst = 500
)

type clpSolution struct {
	values, duals           []float64
	columnStatus, rowStatus []C.uchar
}

// A clpMethod is one way to run CLP. Clp_initialSolve is not among them: it
// replaces the SIGINT handler and is not safe on two threads.
type clpMethod struct{ warm, dual, scaled bool }

func (p *Problem) solveWithCLP() error {
	if len(p.costs) == 0 || len(p.bounds) == 0 {
		return p.solveEmpty()
	}
	var err error
	for _, method := range []clpMethod{{warm: true}, {dual: true}, {scaled: true}} {
		if err = p.runCLP(method); err == nil || p.stopped() {
			break
		}
	}
	return err
}

func (p *Problem) solveEmpty() error {
	p.large = clpSolution{values: make([]float64, len(p.costs)), duals: make([]float64, len(p.bounds))}
	switch {
	case slices.ContainsFunc(p.bounds, func(bound float64) bool { return bound > Tolerance }):
		return ErrInfeasible
	case slices.ContainsFunc(p.costs, func(cost float64) bool { return cost < -Tolerance }):
		return ErrUnbounded
	}
	return nil
}

func (p *Problem) runCLP(method clpMethod) error {
	model := C.Clp_newModel()
	defer C.Clp_deleteModel(model)
	C.Clp_setLogLevel(model, 0)
	C.Clp_setPrimalTolerance(model, clpTolerance)
	C.Clp_setDualTolerance(model, clpTolerance)
	if !method.scaled {
		C.Clp_scaling(model, 0)
	}
	p.load(model)
	if method.warm && p.large.rowStatus != nil {
		status := slices.Concat(
			extend(p.large.columnStatus, len(p.costs), clpAtLowerBound),
			extend(p.large.rowStatus, len(p.bounds), clpBasic))
		C.Clp_copyinStatus(model, &status[0])
	}
	burst, limit := clpPivotsPerBurst, 1000+5*pivotsPerVariable*(len(p.costs)+len(p.bounds))
	if p.Stop == nil {
		burst = limit
	}
	C.Clp_setMaximumIterations(model, C.int(burst))
	for pivots := 0; pivots < limit; pivots += burst {
		if p.stopped() {
			return ErrStopped
		}
		if method.dual {
			C.Clp_dual(model, 0)
		} else {
			C.Clp_primal(model, 0)
		}
		p.work += int64(C.Clp_numberIterations(model)+20) * int64(2*len(p.coefficients)+2000)
		if C.Clp_status(model) != clpStopped {
			break
		}
	}
	switch C.Clp_status(model) {
	case clpOptimal:
		return p.accept(model)
	case clpInfeasible:
		return ErrInfeasible
	case clpUnbounded:
		return ErrUnbounded
	}
	return ErrStuck
}

func extend(status []C.uchar, length int, fill C.uchar) []C.uchar {
	return append(slices.Clip(status), slices.Repeat([]C.uchar{fill}, length-len(status))...)
}

func (p *Problem) load(model unsafe.Pointer) {
	starts := make([]C.CoinBigIndex, len(p.costs)+1)
	for _, c := range p.coefficients {
		starts[c.column+1]++
	}
	for column := range p.costs {
		starts[column+1] += starts[column]
	}
	next := slices.Clone(starts)
	rows, values := make([]C.int, len(p.coefficients)+1), make([]float64, len(p.coefficients)+1)
	for _, c := range p.coefficients {
		rows[next[c.column]], values[next[c.column]] = C.int(c.row), c.value
		next[c.column]++
	}
	limits := slices.Repeat([]float64{math.MaxFloat64}, len(p.costs))
	for column, at := range p.small.ofColumn {
		if at == shelved {
			limits[column] = 0
		}
	}
	doubles := func(v []float64) *C.double { return (*C.double)(&v[0]) }
	C.Clp_loadProblem(model, C.int(len(p.costs)), C.int(len(p.bounds)), &starts[0], &rows[0], doubles(values),
		nil, doubles(limits), doubles(p.costs), doubles(p.bounds), nil)
}

// accept copies CLP's solution out, if it really meets the constraints.
func (p *Problem) accept(model unsafe.Pointer) error {
	columns, rows := len(p.costs), len(p.bounds)
	values := slices.Clone(unsafe.Slice((*float64)(C.Clp_getColSolution(model)), columns))
	shortfall := slices.Clone(p.bounds)
	for _, c := range p.coefficients {
		shortfall[c.row] -= c.value * values[c.column]
	}
	if worst := max(slices.Max(shortfall), -slices.Min(values)); worst > clpLargestResidual || math.IsNaN(worst) {
		return ErrStuck
	}
	status := slices.Clone(unsafe.Slice(C.Clp_statusArray(model), columns+rows))
	p.large = clpSolution{
		values:       values,
		duals:        slices.Clone(unsafe.Slice((*float64)(C.Clp_getRowPrice(model)), rows)),
		columnStatus: status[:columns],
		rowStatus:    status[columns:],
	}
	return nil
}
