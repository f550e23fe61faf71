//go:build !purego

#include "textflag.h"

#define LOAD_TILE(at) \
	VMOVUPS (at), Y0; VMOVUPS 32(at), Y1; VMOVUPS 64(at), Y2; VMOVUPS 96(at), Y3; \
	VMOVUPS 128(at), Y4; VMOVUPS 160(at), Y5; VMOVUPS 192(at), Y6; VMOVUPS 224(at), Y7

// TERM adds one lane of the row at SI, times factor, to sum.
#define TERM(offset, factor, sum) VBROADCASTSS offset(SI), Y10; VFMADD231PS Y10, factor, sum

// func fillAVX2(rows []Row, numbers []float32)
TEXT ·fillAVX2(SB), NOSPLIT, $0-48
	MOVQ  rows_base+0(FP), DI
	MOVQ  numbers_base+24(FP), SI
	MOVQ  numbers_len+32(FP), CX
	TESTQ CX, CX
	JZ    done

row:
	VBROADCASTSS (SI), Y0
	VMOVUPS      Y0, (DI)
	ADDQ         $32, DI
	ADDQ         $4, SI
	DECQ         CX
	JNZ          row

done:
	VZEROUPPER
	RET

// func dotAVX2(sum *Row, a, b []Row)
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   sum+0(FP), DI
	MOVQ   a_base+8(FP), SI
	MOVQ   a_len+16(FP), CX
	MOVQ   b_base+32(FP), DX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	TESTQ  CX, CX
	JZ     done

row: // two sums take turns, which halves the chain of additions
	VMOVUPS     (SI), Y2
	VFMADD132PS (DX), Y0, Y2
	VMOVAPS     Y1, Y0
	VMOVAPS     Y2, Y1
	ADDQ        $32, SI
	ADDQ        $32, DX
	DECQ        CX
	JNZ         row

done:
	VADDPS  Y1, Y0, Y0
	VMOVUPS Y0, (DI)
	VZEROUPPER
	RET

// func addScaledAVX2(sum, a []Row, by *Row)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-56
	MOVQ    sum_base+0(FP), DI
	MOVQ    a_base+24(FP), SI
	MOVQ    a_len+32(FP), CX
	MOVQ    by+48(FP), AX
	VMOVUPS (AX), Y1
	TESTQ   CX, CX
	JZ      done

row:
	VMOVUPS     (DI), Y0
	VFMADD231PS (SI), Y1, Y0
	VMOVUPS     Y0, (DI)
	ADDQ        $32, DI
	ADDQ        $32, SI
	DECQ        CX
	JNZ         row

done:
	VZEROUPPER
	RET

// func productAVX2(sum, a []Row, m *Tile)
TEXT ·productAVX2(SB), NOSPLIT, $0-56
	MOVQ  sum_base+0(FP), DI
	MOVQ  sum_len+8(FP), CX
	MOVQ  a_base+24(FP), SI
	MOVQ  m+48(FP), AX
	LOAD_TILE(AX)
	TESTQ CX, CX
	JZ    done

row: // two sums halve the chain of additions
	VMOVUPS      (DI), Y8
	VBROADCASTSS (SI), Y9
	VMULPS       Y9, Y0, Y9
	TERM(4, Y1, Y8)
	TERM(8, Y2, Y9)
	TERM(12, Y3, Y8)
	TERM(16, Y4, Y9)
	TERM(20, Y5, Y8)
	TERM(24, Y6, Y9)
	TERM(28, Y7, Y8)
	VADDPS       Y9, Y8, Y8
	VMOVUPS      Y8, (DI)
	ADDQ         $32, DI
	ADDQ         $32, SI
	DECQ         CX
	JNZ          row

done:
	VZEROUPPER
	RET

// func gramAVX2(sum *Tile, a, b []Row)
TEXT ·gramAVX2(SB), NOSPLIT, $0-56
	MOVQ  sum+0(FP), AX
	MOVQ  a_base+8(FP), SI
	MOVQ  a_len+16(FP), CX
	MOVQ  b_base+32(FP), DI
	LOAD_TILE(AX)
	TESTQ CX, CX
	JZ    done

row:
	VMOVUPS (DI), Y8
	TERM(0, Y8, Y0)
	TERM(4, Y8, Y1)
	TERM(8, Y8, Y2)
	TERM(12, Y8, Y3)
	TERM(16, Y8, Y4)
	TERM(20, Y8, Y5)
	TERM(24, Y8, Y6)
	TERM(28, Y8, Y7)
	ADDQ    $32, DI
	ADDQ    $32, SI
	DECQ    CX
	JNZ     row

done:
	VMOVUPS Y0, (AX)
	VMOVUPS Y1, 32(AX)
	VMOVUPS Y2, 64(AX)
	VMOVUPS Y3, 96(AX)
	VMOVUPS Y4, 128(AX)
	VMOVUPS Y5, 160(AX)
	VMOVUPS Y6, 192(AX)
	VMOVUPS Y7, 224(AX)
	VZEROUPPER
	RET

// func accumulateAVX2(sum, a, b []Row, terms []Term)
TEXT ·accumulateAVX2(SB), NOSPLIT, $0-96
	MOVQ  sum_base+0(FP), DI
	MOVQ  a_base+24(FP), SI
	MOVQ  b_base+48(FP), DX
	MOVQ  terms_base+72(FP), BX
	MOVQ  terms_len+80(FP), CX
	TESTQ CX, CX
	JZ    done

term:
	MOVL         (BX), R8
	MOVL         4(BX), R9
	MOVL         8(BX), R10
	SHLQ         $5, R8
	SHLQ         $5, R9
	SHLQ         $5, R10
	VBROADCASTSS 12(BX), Y0
	VMULPS       (SI)(R9*1), Y0, Y0
	VMOVUPS      (DI)(R8*1), Y1
	VFMADD231PS  (DX)(R10*1), Y0, Y1
	VMOVUPS      Y1, (DI)(R8*1)
	ADDQ         $16, BX
	DECQ         CX
	JNZ          term

done:
	VZEROUPPER
	RET

// func reweighAVX2(weights, costs, means []Row, sizes []int32, d *Descent)
TEXT ·reweighAVX2(SB), NOSPLIT, $0-104
	MOVQ         weights_base+0(FP), DI
	MOVQ         costs_base+24(FP), SI
	MOVQ         means_base+48(FP), DX
	MOVQ         sizes_base+72(FP), BX
	MOVQ         sizes_len+80(FP), CX
	MOVQ         d+96(FP), AX
	VBROADCASTSS 4(AX), Y0
	VBROADCASTSS ·reweighConstants+0(SB), Y10
	VMULPS       Y0, Y10, Y10                  // for each bit of a weight
	VBROADCASTSS ·reweighConstants+12(SB), Y15 // 1
	VBROADCASTSS ·reweighConstants+4(SB), Y11
	VFMADD213PS  Y15, Y0, Y11                  // the factor's constant part
	VBROADCASTSS (AX), Y0
	VBROADCASTSS ·reweighConstants+8(SB), Y12
	VMULPS       Y0, Y12, Y12                  // for each unit of cost
	VBROADCASTSS ·reweighConstants+16(SB), Y13 // the least factor
	VBROADCASTSS 8(AX), Y14                    // the least weight
	TESTQ        CX, CX
	JZ           done

group:
	MOVL   (BX), R8
	SHLQ   $5, R8
	VXORPS Y0, Y0, Y0
	XORQ   AX, AX

mean:
	VMOVUPS     (DI)(AX*1), Y1
	VFMADD231PS (SI)(AX*1), Y1, Y0
	ADDQ        $32, AX
	CMPQ        AX, R8
	JLT         mean
	VADDPS      (DX), Y0, Y1
	VMOVUPS     Y1, (DX)
	VFMADD213PS Y11, Y12, Y0
	VXORPS      Y4, Y4, Y4
	XORQ        AX, AX

step:
	VMOVUPS      (DI)(AX*1), Y1
	VCVTDQ2PS    Y1, Y2
	VFNMADD213PS Y0, Y10, Y2
	VFNMADD231PS (SI)(AX*1), Y12, Y2
	VMAXPS       Y13, Y2, Y2
	VMULPS       Y2, Y2, Y2
	VMULPS       Y2, Y1, Y1
	VMULPS       Y2, Y1, Y1
	VMAXPS       Y14, Y1, Y1
	VMOVUPS      Y1, (DI)(AX*1)
	VADDPS       Y1, Y4, Y4
	ADDQ         $32, AX
	CMPQ         AX, R8
	JLT          step
	VDIVPS       Y4, Y15, Y4
	XORQ         AX, AX

normalise:
	VMULPS  (DI)(AX*1), Y4, Y1
	VMOVUPS Y1, (DI)(AX*1)
	ADDQ    $32, AX
	CMPQ    AX, R8
	JLT     normalise
	ADDQ    R8, DI
	ADDQ    R8, SI
	ADDQ    $32, DX
	ADDQ    $4, BX
	DECQ    CX
	JNZ     group

done:
	VZEROUPPER
	RET

// func repriceAVX2(prices, ahead, flows, covers []Row, ceilings []float32, a *Ascent)
TEXT ·repriceAVX2(SB), NOSPLIT, $0-128
	MOVQ         prices_base+0(FP), DI
	MOVQ         ahead_base+24(FP), DX
	MOVQ         flows_base+48(FP), SI
	MOVQ         covers_base+72(FP), R8
	MOVQ         ceilings_base+96(FP), BX
	MOVQ         ceilings_len+104(FP), CX
	MOVQ         a+120(FP), AX
	VBROADCASTSS (AX), Y12
	VBROADCASTSS 4(AX), Y13
	VBROADCASTSS 8(AX), Y14
	VXORPS       Y15, Y15, Y15
	XORQ         AX, AX
	TESTQ        CX, CX
	JZ           done

row:
	VBROADCASTSS (BX), Y3
	VMOVUPS      (SI)(AX*1), Y0
	VADDPS       (R8)(AX*1), Y0, Y1
	VSUBPS       (R8)(AX*1), Y0, Y0
	VADDPS       Y14, Y1, Y1
	VMULPS       Y12, Y0, Y0
	VDIVPS       Y1, Y0, Y0
	VADDPS       (DI)(AX*1), Y0, Y2
	VMAXPS       Y15, Y2, Y2
	VMINPS       Y3, Y2, Y2
	VMOVUPS      Y2, (DI)(AX*1)
	VFMADD231PS  Y0, Y13, Y2
	VMAXPS       Y15, Y2, Y2
	VMINPS       Y3, Y2, Y2
	VMOVUPS      Y2, (DX)(AX*1)
	ADDQ         $32, AX
	ADDQ         $4, BX
	DECQ         CX
	JNZ          row

done:
	VZEROUPPER
	RET
