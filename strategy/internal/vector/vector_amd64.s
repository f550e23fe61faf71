//go:build !purego

#include "textflag.h"

// func combineAVX2(sum, matrix []float64, terms []Term)
TEXT ·combineAVX2(SB), NOSPLIT, $0-72
	MOVQ sum_base+0(FP), DI
	MOVQ sum_len+8(FP), CX
	MOVQ matrix_base+24(FP), SI
	MOVQ terms_base+48(FP), R8
	MOVQ terms_len+56(FP), R9
	SHLQ $4, R9
	ADDQ R8, R9

wide: // 32 sums at a time stay in registers while the terms go by
	CMPQ    CX, $32
	JLT     narrow
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	VMOVUPD 64(DI), Y2
	VMOVUPD 96(DI), Y3
	VMOVUPD 128(DI), Y4
	VMOVUPD 160(DI), Y5
	VMOVUPD 192(DI), Y6
	VMOVUPD 224(DI), Y7
	MOVQ    R8, BX

wideTerm:
	MOVQ         (BX), AX
	LEAQ         (SI)(AX*8), AX
	VBROADCASTSD 8(BX), Y8
	VFMADD231PD  (AX), Y8, Y0
	VFMADD231PD  32(AX), Y8, Y1
	VFMADD231PD  64(AX), Y8, Y2
	VFMADD231PD  96(AX), Y8, Y3
	VFMADD231PD  128(AX), Y8, Y4
	VFMADD231PD  160(AX), Y8, Y5
	VFMADD231PD  192(AX), Y8, Y6
	VFMADD231PD  224(AX), Y8, Y7
	ADDQ         $16, BX
	CMPQ         BX, R9
	JLT          wideTerm
	VMOVUPD      Y0, (DI)
	VMOVUPD      Y1, 32(DI)
	VMOVUPD      Y2, 64(DI)
	VMOVUPD      Y3, 96(DI)
	VMOVUPD      Y4, 128(DI)
	VMOVUPD      Y5, 160(DI)
	VMOVUPD      Y6, 192(DI)
	VMOVUPD      Y7, 224(DI)
	ADDQ         $256, DI
	ADDQ         $256, SI
	SUBQ         $32, CX
	JMP          wide

narrow:
	CMPQ    CX, $8
	JLT     done
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	MOVQ    R8, BX

narrowTerm:
	MOVQ         (BX), AX
	VBROADCASTSD 8(BX), Y8
	VFMADD231PD  (SI)(AX*8), Y8, Y0
	VFMADD231PD  32(SI)(AX*8), Y8, Y1
	ADDQ         $16, BX
	CMPQ         BX, R9
	JLT          narrowTerm
	VMOVUPD      Y0, (DI)
	VMOVUPD      Y1, 32(DI)
	ADDQ         $64, DI
	ADDQ         $64, SI
	SUBQ         $8, CX
	JMP          narrow

done:
	VZEROUPPER
	RET

// func eliminateAVX2(matrix, pivot []float64, terms []Term, squares []float64)
TEXT ·eliminateAVX2(SB), NOSPLIT, $0-96
	MOVQ matrix_base+0(FP), DI
	MOVQ pivot_base+24(FP), SI
	MOVQ pivot_len+32(FP), CX
	MOVQ terms_base+48(FP), BX
	MOVQ terms_len+56(FP), R9
	MOVQ squares_base+72(FP), R10
	SHLQ $3, CX

term:
	MOVQ         (BX), AX
	LEAQ         (DI)(AX*8), AX
	VBROADCASTSD 8(BX), Y8
	VXORPD       Y2, Y2, Y2
	VXORPD       Y3, Y3, Y3
	XORQ         DX, DX

lanes:
	VMOVUPD      (AX)(DX*1), Y0
	VMOVUPD      32(AX)(DX*1), Y1
	VFNMADD231PD (SI)(DX*1), Y8, Y0
	VFNMADD231PD 32(SI)(DX*1), Y8, Y1
	VMOVUPD      Y0, (AX)(DX*1)
	VMOVUPD      Y1, 32(AX)(DX*1)
	VFMADD231PD  Y0, Y0, Y2
	VFMADD231PD  Y1, Y1, Y3
	ADDQ         $64, DX
	CMPQ         DX, CX
	JLT          lanes
	VADDPD       Y3, Y2, Y2
	VEXTRACTF128 $1, Y2, X3
	VADDPD       X3, X2, X2
	VUNPCKHPD    X2, X2, X3
	VADDSD       X3, X2, X2
	VMOVSD       X2, (R10)
	ADDQ         $8, R10
	ADDQ         $16, BX
	DECQ         R9
	JNZ          term
	VZEROUPPER
	RET
