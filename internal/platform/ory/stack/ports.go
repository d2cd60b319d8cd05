package stack

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"strconv"
)

const loopback = "127.0.0.1"

// Free ports come from below the range that systems hand out themselves, so that
// no passing connection takes one while its server is starting or stopped.
const (
	firstFreePort = 20000
	freePorts     = 12000
)

// Ports are the loopback ports of a stack.
type Ports struct {
	KetoRead, KetoWrite       int
	HydraPublic, HydraAdmin   int
	KratosPublic, KratosAdmin int
}

// reservations keep stacks, in this process or another, off each other's ports.
// Each is a UDP socket with the number of the TCP port that it stands for.
type reservations []net.PacketConn

// fill reserves the ports that are given, and chooses the others.
func (r *reservations) fill(ctx context.Context, p *Ports) (err error) {
	for _, port := range []*int{&p.KetoRead, &p.KetoWrite, &p.HydraPublic, &p.HydraAdmin, &p.KratosPublic, &p.KratosAdmin} {
		if *port == 0 {
			*port, err = r.reserveAny(ctx)
		} else {
			err = r.reserve(ctx, *port)
		}
		if err != nil {
			return fmt.Errorf("port %d is not free: %w", *port, err)
		}
	}
	return nil
}

func (r *reservations) reserveAny(ctx context.Context) (port int, err error) {
	for range 100 {
		port = firstFreePort + rand.IntN(freePorts) //nolint:gosec // Ports are no secret.
		if err = r.reserve(ctx, port); err == nil {
			break
		}
	}
	return port, err
}

func (r *reservations) reserve(ctx context.Context, port int) error {
	var system net.ListenConfig
	reservation, err := system.ListenPacket(ctx, "udp", loopbackAddress(port))
	if err != nil {
		return err
	}
	trial, err := system.Listen(ctx, "tcp", loopbackAddress(port))
	if err != nil {
		_ = reservation.Close()
		return err
	}
	*r = append(*r, reservation)
	return trial.Close()
}

func (r reservations) release() {
	for _, reservation := range r {
		_ = reservation.Close()
	}
}

func loopbackAddress(port int) string { return net.JoinHostPort(loopback, strconv.Itoa(port)) }
func loopbackURL(port int) string     { return "http://" + loopbackAddress(port) }
