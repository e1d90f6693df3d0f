// Package lokarria drives a robot through the Lokarria HTTP interface of Umeå
// University's robotics courses. The robot brings its own laser, and its own pose.
package lokarria

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"gridrover/geom"
	"gridrover/hardware/device"
	"gridrover/robot"
)

const (
	roundTime = 50 * time.Millisecond
	// replyTime is short, since a stop must wait for the request before it.
	replyTime    = 300 * time.Millisecond
	maxReplySize = 1 << 20 // bytes
	openTime     = 2 * time.Second
	// How many times the first request and the last stop are tried.
	openTries, stopTries = 3, 4
)

// Address returns the host and port in "host:port", "http://host:port" or a bare
// port number of this computer.
func Address(text string) (string, error) {
	address := strings.TrimSuffix(strings.TrimPrefix(text, "http://"), "/")
	if !strings.Contains(address, ":") {
		address = "localhost:" + address
	}
	host, port, err := net.SplitHostPort(address)
	if _, notNumber := strconv.ParseUint(port, 10, 16); err != nil || notNumber != nil || host == "" || strings.ContainsAny(host, "/@?# ") {
		return "", fmt.Errorf("%q is not a server's address: write HOST:PORT, such as localhost:50000", text)
	}
	return address, nil
}

type driver struct {
	device.Config
	client  http.Client
	address string
	laser   properties
	tracker device.PoseTracker
	rounds  device.Pacer
}

// New returns a driver.
func New(c device.Config) device.Driver {
	d := &driver{Config: c}
	// The robot is spoken to directly: no proxy, and no redirection.
	d.client.Transport = cmp.Or[http.RoundTripper](c.Transport, &http.Transport{})
	d.client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return d
}

func (d *driver) Open(ctx context.Context) (identity string, err error) {
	d.address, err = Address(d.Port)
	if err != nil {
		return "", err
	}
	for try := 0; try < openTries && (try == 0 || err != nil); try++ {
		var body []byte
		if body, err = d.exchange(ctx, openTime, "laser/properties", nil); err == nil {
			d.laser, err = parseProperties(body)
		}
	}
	if err != nil {
		d.client.CloseIdleConnections()
		return "", fmt.Errorf("%w: check that a Lokarria server is running at this address", err)
	}
	_ = d.drive(robot.Command{}) // Every Step says it again.
	return fmt.Sprintf("Lokarria, with a laser of %.0f°", geom.Degrees(d.laser.EndAngle-d.laser.StartAngle)), nil
}

// exchange posts a body or, if that is nil, gets one.
func (d *driver) exchange(ctx context.Context, wait time.Duration, path string, body []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	method := http.MethodGet
	if body != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, "http://"+d.address+"/lokarria/"+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Accept", "text/json")
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	d.Monitor.Note(true, fmt.Appendf(nil, "%s %s %s", method, path, body))
	response, err := d.client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return nil, fmt.Errorf("no answer (%w)", failure.Err)
	} else if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	reply, err := io.ReadAll(io.LimitReader(response.Body, maxReplySize))
	d.Monitor.Note(false, fmt.Appendf(nil, "%d %s", response.StatusCode, reply))
	if err == nil && response.StatusCode/100 != 2 {
		err = fmt.Errorf("%s /lokarria/%s got status %d", method, path, response.StatusCode)
	}
	return reply, err
}

func (d *driver) drive(command robot.Command) error {
	body, err := json.Marshal(speeds{command.Turn, command.Speed})
	if err == nil {
		_, err = d.exchange(context.Background(), replyTime, "differentialdrive", body)
	}
	return err
}

func (d *driver) pose() (geom.Pose, error) {
	body, err := d.exchange(context.Background(), replyTime, "localization", nil)
	if err != nil {
		return geom.Pose{}, err
	}
	return parsePose(body)
}

// Step never fails: each request stands alone, so the next may well succeed.
func (d *driver) Step(command robot.Command) (device.Reading, error) {
	d.rounds.Wait(roundTime)
	var reading device.Reading
	err := d.drive(command)
	if err == nil {
		reading, err = d.sense()
	}
	if err != nil {
		d.Monitor.Reject()
	}
	return reading, nil
}

// sense takes the pose of a scan to be midway between those before and after it.
func (d *driver) sense() (reading device.Reading, err error) {
	pose, err := d.pose()
	if err != nil {
		return reading, err
	}
	if d.Ranging {
		body, err := d.exchange(context.Background(), replyTime, "laser/echoes", nil)
		if err != nil {
			return reading, err
		}
		scan, err := d.laser.parseEchoes(body, d.Spec.Lidar.Range)
		if err != nil {
			return reading, err
		}
		after, err := d.pose()
		if err != nil {
			return reading, err
		}
		motion := pose.Between(after)
		pose, reading.Scan = pose.Compose(geom.P(motion.X/2, motion.Y/2, motion.Theta/2)), &scan
	}
	reading.Time = time.Now()
	reading.Motion = d.tracker.Update(d.Config, pose, reading.Time)
	return reading, nil
}

func (d *driver) Close() (err error) {
	defer d.client.CloseIdleConnections()
	for range stopTries {
		if err = d.drive(robot.Command{}); err == nil {
			break
		}
	}
	return err
}
