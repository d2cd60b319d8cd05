#include "textflag.h"

// func dotAVX2(a, b, next []int16) int32
TEXT ·dotAVX2(SB), NOSPLIT, $0-76
	MOVQ  a_base+0(FP), SI
	MOVQ  a_len+8(FP), CX
	MOVQ  b_base+24(FP), DI
	MOVQ  next_base+48(FP), DX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	SHRQ  $5, CX
	JZ    sum

lane:
	PREFETCHT0 (DX)
	VMOVDQU    (SI), Y2
	VMOVDQU    32(SI), Y3
	VPMADDWD   (DI), Y2, Y2
	VPMADDWD   32(DI), Y3, Y3
	VPADDD     Y2, Y0, Y0
	VPADDD     Y3, Y1, Y1
	ADDQ       $64, SI
	ADDQ       $64, DI
	ADDQ       $64, DX
	DECQ       CX
	JNZ        lane

sum:
	VPADDD       Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPADDD       X1, X0, X0
	VMOVD        X0, AX
	VZEROUPPER
	MOVL         AX, ret+72(FP)
	RET
