package bert

import (
	"math"
	"strconv"

	"google.golang.org/protobuf/encoding/protowire"
)

// A message is an encoded protocol buffer. The few that a graph needs are
// written by hand below, with the field numbers of onnx.proto.
type message []byte

func (m message) number(field protowire.Number, value int) message {
	return protowire.AppendVarint(protowire.AppendTag(m, field, protowire.VarintType), uint64(value)) //nolint:gosec // Sizes are positive.
}

func (m message) text(field protowire.Number, values ...string) message {
	for _, value := range values {
		m = protowire.AppendString(protowire.AppendTag(m, field, protowire.BytesType), value)
	}
	return m
}

func (m message) nested(field protowire.Number, values ...message) message {
	for _, value := range values {
		m = protowire.AppendBytes(protowire.AppendTag(m, field, protowire.BytesType), value)
	}
	return m
}

// These are values of TensorProto.DataType.
const (
	typeFloat = 1
	typeInt8  = 3
	typeInt32 = 6
)

// These are the operator sets: ONNX's own, and the runtime's fused operators.
const (
	standard = ""
	fused    = "com.microsoft"
)

func modelProto(nodes, tensors, inputs []message, output message) message {
	const irVersion, standardVersion, fusedVersion = 8, 17, 1
	graph := message{}.nested(1, nodes...).text(2, "bert").nested(5, tensors...).nested(11, inputs...).nested(12, output)
	return message{}.number(1, irVersion).nested(7, graph).nested(8,
		message{}.text(1, standard).number(2, standardVersion),
		message{}.text(1, fused).number(2, fusedVersion))
}

func nodeProto(domain, operator string, inputs, outputs []string, attributes []message) message {
	return message{}.text(1, inputs...).text(2, outputs...).text(4, operator).nested(5, attributes...).text(7, domain)
}

func intAttribute(name string, value int) message {
	const kind = 2
	return message{}.text(1, name).number(3, value).number(20, kind)
}

func floatAttribute(name string, value float32) message {
	const kind = 1
	m := protowire.AppendTag(message{}.text(1, name), 2, protowire.Fixed32Type)
	return message(protowire.AppendFixed32(m, math.Float32bits(value))).number(20, kind)
}

// tensorProto describes a tensor whose bytes lie in dataFile.
func tensorProto(name string, dataType int, shape []int, offset, length int) message {
	const external = 1
	var m message
	for _, n := range shape {
		m = m.number(1, n)
	}
	return m.number(2, dataType).text(8, name).number(14, external).nested(13,
		message{}.text(1, "location").text(2, dataFile),
		message{}.text(1, "offset").text(2, strconv.Itoa(offset)),
		message{}.text(1, "length").text(2, strconv.Itoa(length)))
}

// valueInfoProto describes an input or output whose sizes are known by name.
func valueInfoProto(name string, dataType int, dimensions ...string) message {
	var shape message
	for _, dimension := range dimensions {
		shape = shape.nested(1, message{}.text(2, dimension))
	}
	tensorType := message{}.number(1, dataType).nested(2, shape)
	return message{}.text(1, name).nested(2, message{}.nested(1, tensorType))
}
