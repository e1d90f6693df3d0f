package emulate

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"gridrover/geom"
	"gridrover/hardware/device"
	"gridrover/hardware/internal/script"
	"gridrover/hardware/link"
	"gridrover/internal/testkit"
	"gridrover/robot"
	"gridrover/sim"
)

// These tests speak to the emulators in literal bytes, with no driver.

var hex = script.Hex

// host is a program at the far end of one cable of a flawless robot, which stands at
// 1, 1 in a room of 4 m by 3 and faces along x.
type host struct {
	*Bench
	t    *testing.T
	port link.Port
}

type model struct {
	base, lidar string
	baud        int
	wheel       device.Wheel
	wheelBase   float64
	faults      Faults
}

var create2Model = model{base: "create2", baud: 115200, wheel: device.Wheel{Diameter: 0.072, CountsPerTurn: 508.8}, wheelBase: 0.235}

func withHost(t *testing.T, m model, test func(*testing.T, host)) {
	synctest.Test(t, func(t *testing.T) {
		spec := robot.Spec{Radius: 0.035, WheelBase: m.wheelBase, MaxSpeed: 1, MaxTurn: 2, MaxAccel: 1, Lidar: robot.Lidar{Range: 8}}
		var build device.Settings
		build.Params(m.wheel).Reset()
		b, err := Start(Config{
			World: sim.Config{Map: testkit.Room(4, 3), Spec: spec, Start: new(geom.P(1, 1, 0))},
			Base:  m.base, Lidar: m.lidar, Build: build, Faults: m.faults, InMemory: true,
		})
		if err != nil {
			t.Fatal(err)
		}
		defer b.Close()
		name := "base"
		if m.lidar != "" {
			name = "lidar"
		}
		port, err := b.Open(name, link.Mode{Baud: m.baud})
		if err != nil {
			t.Fatal(err)
		}
		// The host acts between the emulator's steps: at the same instant, either could come first.
		time.Sleep(step / 7)
		test(t, host{b, t, port})
	})
}

// ask sends a request, and returns all that comes in some milliseconds.
func (h host) ask(request []byte, milliseconds int) (reply []byte) {
	h.t.Helper()
	if err := h.port.Write(request); err != nil {
		h.t.Fatal(err)
	}
	buffer := make([]byte, 4096)
	for end := time.Now().Add(time.Duration(milliseconds) * time.Millisecond); time.Now().Before(end); {
		n, _ := h.port.Read(buffer, time.Until(end))
		reply = append(reply, buffer[:n]...)
	}
	return reply
}

func (h host) expect(request, want []byte) {
	h.t.Helper()
	if got := h.ask(request, 100); !bytes.Equal(got, want) {
		h.t.Errorf("%q gets %q, want %q", request, got, want)
	}
}

func (h host) expectWheels(when string, left, right float64) {
	h.t.Helper()
	if got := h.State().Wheels; math.Abs(got[0]-left) > 0.03*math.Abs(left) || math.Abs(got[1]-right) > 0.03*math.Abs(right) {
		h.t.Errorf("%s the wheels go at %v m/s, want %g and %g", when, got, left, right)
	}
}

func TestKhepera(t *testing.T) {
	m := model{base: "khepera", baud: 9600, wheel: device.Wheel{Diameter: 0.08 / math.Pi, CountsPerTurn: 1000}, wheelBase: 0.053}
	withHost(t, m, func(t *testing.T, h host) {
		if banner := string(h.ask(nil, 200)); !strings.HasPrefix(banner, "ROM of minirobot KHEPERA") {
			t.Errorf("the banner is %q", banner)
		}
		h.expect(hex("42 0D"), hex("62 2C 35 2E 30 32 2C 35 2E 30 31 0D 0A"))
		h.expect([]byte("G,1250,-625\n"), []byte("g\r\n"))
		h.expect(hex("48 0A"), hex("68 2C 31 32 35 30 2C 2D 36 32 35 0D 0A"))
		if early, rest := h.ask([]byte("N\n"), 20), h.ask(nil, 100); len(early) > 17 || bytes.Count(append(early, rest...), []byte(",")) != 8 {
			t.Errorf("the infrared comes as %q within 20 ms, and then %q", early, rest)
		}
		h.expect(hex("44 2C 35 2C 2D 35 0A"), hex("64 0D 0A"))
		before := h.State().Pose.Theta
		time.Sleep(time.Second)
		if turned := h.State().Pose.Theta - before; math.Abs(turned+1.51) > 0.01 {
			t.Errorf("it turns at %g rad/s, want -1.51", turned)
		}
		time.Sleep(10 * time.Second)
		h.expectWheels("with no watchdog,", 0.04, -0.04)
		h.expect([]byte("G,2147483647,0\n"), []byte("g\r\n"))
		if reply := string(h.ask([]byte("H\n"), 100)); !strings.HasPrefix(reply, "h,-21474") {
			t.Errorf("past its top the counter reads %q", reply)
		}
	})
}

func TestArduino(t *testing.T) {
	m := model{base: "arduino", baud: 57600, wheel: device.Wheel{Diameter: 0.065, CountsPerTurn: 1920}, wheelBase: 0.3}
	withHost(t, m, func(t *testing.T, h host) {
		h.expect([]byte("b\r"), nil) // It is booting.
		time.Sleep(2 * time.Second)
		h.expect(hex("0D"), hex("49 6E 76 61 6C 69 64 20 43 6F 6D 6D 61 6E 64 0D 0A"))
		h.expect([]byte("\nb\r"), []byte("57600\r\n"))
		h.expect(hex("75 20 33 30 3A 32 30 3A 30 3A 31 30 30 0D"), hex("4F 4B 0D 0A"))
		h.expect(hex("65 0D"), []byte("0 0\r\n"))
		h.expect(hex("6D 20 36 33 20 36 33 0D"), hex("4F 4B 0D 0A"))
		time.Sleep(1700 * time.Millisecond)
		if wheels := h.State().Wheels; math.Abs(wheels[0]-0.2) > 0.012 || wheels[1] != wheels[0] { // These gains stop 3 counts short.
			t.Errorf("the wheels go at %v m/s, want 0.2", wheels)
		}
		h.ask([]byte("e\r"), 400)
		h.expectWheels("after the watchdog's time", 0, 0)
		if got, want := string(h.ask([]byte("e\r"), 100)), int(9402.4*(h.State().Pose.X-1)); got != fmt.Sprintf("%d %[1]d\r\n", want) {
			t.Errorf("the totals are %q, want %d", got, want)
		}
		h.ask([]byte("m  40\r"), 1000)
		if wheels := h.State().Wheels; wheels[0] != 0 || wheels[1] < 0.1 {
			t.Errorf("after two spaces the wheels go at %v m/s, want only the right", wheels)
		}
	})
}

func TestCreate2(t *testing.T) {
	withHost(t, create2Model, func(t *testing.T, h host) {
		h.expect(hex("8E 23"), nil) // It is off.
		h.expect(hex("80 91 00 C8 FF 9C 8E 23"), hex("01"))
		h.expectWheels("in Passive mode", 0, 0)
		for group, size := range map[byte]int{0: 26, 1: 10, 2: 6, 3: 10, 4: 14, 5: 12, 6: 52, 100: 80, 101: 28, 106: 12, 107: 9} {
			if got := h.ask([]byte{142, group}, 50); len(got) != size {
				t.Errorf("group %d has %d bytes, want %d", group, len(got), size)
			}
		}
		h.Inflict(Mishap{Bump: true})
		stream := h.ask(hex("83 94 04 07 2B 2C 23"), 1500)
		if !bytes.HasPrefix(stream, hex("13 0A 07 03 2B 7D 00 2C FD A8 23 02 3B")) || len(stream)/13 < 99 || len(stream)/13 > 101 {
			t.Errorf("the stream has %d bytes in 1.5 s, and begins % X", len(stream), stream[:13])
		}
		h.ask(hex("96 00 91 00 C8 FF 9C"), 5000)
		h.expectWheels("with a bump and no watchdog", -0.1, 0.2)
		h.ask(hex("89 FF 38 01 F4"), 500)
		h.expectWheels("on a radius", -0.153, -0.247)
		h.Inflict(Mishap{WheelDrop: true})
		h.ask(nil, 200)
		h.expect(hex("95 02 23 07"), hex("01 0C"))
		h.expectWheels("after a wheel drop", 0, 0)
	})
}

func TestMBot(t *testing.T) {
	m := model{base: "mbot", baud: 115200, wheel: device.Wheel{Diameter: 0.0837, CountsPerTurn: 3744}, wheelBase: 0.15572}
	sync := hex("FF FE 08 00 F7 C9 00 00 40 1E 18 24 0A 06 00 8C")
	withHost(t, m, func(t *testing.T, h host) {
		setOdometry := "FF FE 14 00 EB D3 00 40 DC 1E 18 24 0A 06 00 00 00 80 3F 00 00 00 BF 00 00 C0 3F 29"
		h.expect(hex(setOdometry), nil)
		// The sync is timed to arrive just as a cycle begins.
		h.ask(nil, 17)
		stream := h.ask(sync, 1500)
		if want := hex("FF FE 14 00 EB D2 00 40 DC 1E 18 24 0A 06 00 00 00 80 3F 00 00 00 BF 00 00 C0 3F 2A"); len(stream) != 26*292 ||
			!bytes.HasPrefix(stream, hex("FF FE 30 00 CF DD 00")) || !bytes.HasPrefix(stream[292+56:], want) {
			t.Errorf("one sync brings %d bytes, with the second odometry % X", len(stream), stream[292+56:292+84])
		}
		h.expect(hex("FF FE 14 00 EB D6 00 00 40 1E 18 24 0A 06 00 00 00 80 3E 00 00 00 00 00 00 00 BF 02"), nil)
		h.expectWheels("with no sync", 0, 0)
		stream = h.ask(sync, 950)
		h.expectWheels("after the next sync", 0.289, 0.211)
		if last := stream[len(stream)/292*292-292:]; int32(le.Uint32(last[39:])) <= 0 || int32(le.Uint32(last[43:])) >= 0 {
			t.Errorf("going forward, the left count must rise and the right fall: % X", last[:56])
		}
		h.ask(nil, 300)
		h.expectWheels("a second after it", 0, 0)
	})
}

// checkRange checks a measurement at a clockwise angle against the walls of the room.
func checkRange(t *testing.T, degrees, millimetres float64) {
	t.Helper()
	to := func(degrees float64) float64 {
		d := geom.Polar(1, -geom.Radians(degrees))
		return 1000 * min(max(3/d.X, -1/d.X), max(2/d.Y, -1/d.Y))
	}
	if math.Abs(millimetres-to(degrees)) > 12 {
		t.Fatalf("at %.2f° it measures %g mm, want %.0f", degrees, millimetres, to(degrees))
	}
}

func lidarModel(kind string, baud int) model {
	m := create2Model
	m.lidar, m.baud = kind, baud
	return m
}

func TestLD06(t *testing.T) {
	if got := ld06CRC([]byte("123456789")); got != 0xC3 {
		t.Errorf("the CRC of the check text is %02X, want C3", got)
	}
	withHost(t, lidarModel("ld06", 230400), func(t *testing.T, h host) {
		stream := h.ask(nil, 1000)
		if stream = stream[bytes.Index(stream, hex("54 2C")):]; len(stream) < 17300 || len(stream) > 17700 {
			t.Errorf("%d bytes come in a second, want 17600", len(stream))
		}
		for p := range slices.Chunk(stream[:len(stream)/47*47], 47) {
			if p[0] != 0x54 || p[1] != 0x2C || ld06CRC(p[:46]) != p[46] || math.Abs(float64(le.Uint16(p[2:]))-3600) > 20 {
				t.Fatalf("a packet is % X", p)
			}
			checkRange(t, float64(le.Uint16(p[4:]))/100, float64(le.Uint16(p[6:])))
			checkRange(t, float64(le.Uint16(p[42:]))/100, float64(le.Uint16(p[39:])))
		}
	})
}

func TestRPLidar(t *testing.T) {
	withHost(t, lidarModel("rplidar", 115200), func(t *testing.T, h host) {
		if info := h.ask(hex("A5 50"), 50); len(info) != 27 || !bytes.HasPrefix(info, hex("A5 5A 14 00 00 00 04 18 1D 01 07")) {
			t.Errorf("its info is % X", info)
		}
		h.expect(hex("A5 52"), hex("A5 5A 03 00 00 00 06 00 00 00"))
		h.expect(hex("A5 84 04 70 00 00 00 55"), hex("A5 5A 06 00 00 00 20 70 00 00 00 02 00"))
		h.expect(hex("A5 84 04 70 00 00 00 54"), nil)
		h.expect(hex("A5 40"), []byte("RP LIDAR System.\r\nFirmware Ver 1.29 - rtm, HW Ver 7\r\nModel: 18\r\n"))
		if got := h.ask(hex("A5 20"), 2000); !bytes.Equal(got, hex("A5 5A 05 00 00 40 81")) {
			t.Errorf("with DTR asserted, a scan gives % X", got)
		}

		h.port.SetDTR(false)
		stream, turns := h.ask(nil, 2400), 0
		for s := range slices.Chunk(stream[:len(stream)/5*5], 5) {
			if turns += int(s[0] & 1); s[0] != 0x3E && s[0] != 0x3D || s[1]&1 != 1 {
				t.Fatalf("a sample is % X", s)
			}
			checkRange(t, float64(le.Uint16(s[1:])>>1)/64, float64(le.Uint16(s[3:]))/4)
		}
		if turns < 10 || turns > 11 || len(stream)/5 < 3900 || len(stream)/5 > 4000 {
			t.Errorf("two seconds bring %d samples in %d turns", len(stream)/5, turns)
		}

		h.ask(hex("A5 25"), 100)
		stream = h.ask(hex("A5 82 05 00 00 00 00 00 22"), 1000)
		if !bytes.HasPrefix(stream, hex("A5 5A 54 00 00 40 82")) || stream[7+3]&0x80 == 0 || stream[7+84+3]&0x80 != 0 {
			t.Fatalf("an express scan begins % X", stream[:12])
		}
		for c := range slices.Chunk(stream[7:7+50*84], 84) {
			if c[0]>>4 != 0xA || c[1]>>4 != 5 || c[0]&15|c[1]<<4 != xor(c[2:]) {
				t.Fatalf("a capsule is % X", c)
			}
			checkRange(t, float64(le.Uint16(c[2:])&0x7FFF)/64-float64(c[4]&3<<4|c[8]&15)/8, float64(le.Uint16(c[4:])>>2))
		}
	})
}

func TestFaults(t *testing.T) {
	m := lidarModel("ld06", 230400)
	m.faults = Faults{Loss: 0.1, Corruption: 0.2, Delay: 200 * time.Millisecond, Unplug: "lidar", UnplugAt: 5 * time.Second, UnplugFor: time.Second}
	withHost(t, m, func(t *testing.T, h host) {
		if early := h.ask(nil, 195); len(early) > 0 {
			t.Errorf("%d bytes come before the delay is over", len(early))
		}
		stream, bad := h.ask(nil, 4000), 0.0
		for p := range slices.Chunk(stream[:len(stream)/47*47], 47) {
			if ld06CRC(p[:46]) != p[46] {
				bad++
			}
		}
		if came := float64(len(stream) / 47); math.Abs(came/1500-0.9) > 0.03 || math.Abs(bad/came-0.2) > 0.04 {
			t.Errorf("of 1500 packets %g came, and %g of those were bad", came, bad)
		}
		time.Sleep(time.Second)
		if _, err := h.Open("lidar", link.Mode{}); err == nil || h.port.Write(nil) == nil {
			t.Error("the port is there while it is unplugged")
		}
		time.Sleep(time.Second)
		if _, err := h.Open("lidar", link.Mode{}); err != nil {
			t.Errorf("the port did not come back: %v", err)
		}
	})
}
