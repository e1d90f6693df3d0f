package param

import (
	"math"
	"testing"
)

type settings struct {
	speed, view float64
	count       int
	planner     string
}

func (s *settings) params() List {
	return List{
		Float(&s.speed, "speed", 0.5, "m/s", 0.1, 2, "How fast."),
		Angle(&s.view, "view", 90, 30, 360, "How wide."),
		Int(&s.count, "count", 1, "", 10, 2_000_000, "How many.").Fixed(),
		Choice(&s.planner, "planner", "astar", []string{"astar", "jps"}, "Which."),
	}
}

func defaults() *settings {
	var s settings
	s.params().Reset()
	return &s
}

func TestResetGivesDefaultsWithinRange(t *testing.T) {
	if got, want := *defaults(), (settings{0.5, math.Pi / 2, 10, "astar"}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestWhatIsSetIsStoredAndDescribed(t *testing.T) {
	s := defaults()
	typed := map[string]string{"speed": "0.1", "view": "60", "count": "1234567", "planner": "jps"}
	for name, text := range typed {
		if err := s.params().Set(name, text); err != nil {
			t.Fatal(err)
		}
	}
	if s.speed != 0.1 || math.Abs(s.view-math.Pi/3) > 1e-12 || s.count != 1234567 || s.planner != "jps" {
		t.Errorf("stored %+v", *s)
	}
	before := defaults().params().Describe()
	for i, info := range s.params().Describe() {
		if info.Value != typed[info.Name] || info.Default != before[i].Value {
			t.Errorf("%s is %s with default %s, want %s and %s", info.Name, info.Value, info.Default, typed[info.Name], before[i].Value)
		}
	}
}

func TestABadValueChangesNothingAndSaysWhatIsRight(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"speed", "fast", `speed must be a number, not "fast"`},
		{"speed", "", `speed must be a number, not ""`},
		{"speed", "NaN", `speed must be a number, not "NaN"`},
		{"speed", "Inf", "speed must be from 0.1 to 2 m/s, not Inf"},
		{"speed", "0", "speed must be from 0.1 to 2 m/s, not 0"},
		{"count", "10.5", "count must be a whole number, not 10.5"},
		{"count", "9", "count must be from 10 to 2000000, not 9"},
		{"planner", "rrt", `planner cannot be "rrt": choose from astar, jps`},
		{"planer", "jps", `unknown parameter "planer": the nearest is "planner"`},
	} {
		s := defaults()
		if err := s.params().Set(c.name, c.text); err == nil || err.Error() != c.want {
			t.Errorf("%s=%s: got %v, want %s", c.name, c.text, err, c.want)
		}
		if *s != *defaults() {
			t.Errorf("%s=%s changed the settings to %+v", c.name, c.text, *s)
		}
	}
}

func TestTuneRefusesOnlyFixedParameters(t *testing.T) {
	s := defaults()
	if err := s.params().Tune("count", "20"); err == nil || s.count != 10 {
		t.Errorf("a fixed parameter became %d, with error %v", s.count, err)
	}
	if err := s.params().Tune("speed", "2"); err != nil || s.speed != 2 {
		t.Errorf("a free parameter became %g, with error %v", s.speed, err)
	}
}

func TestHas(t *testing.T) {
	if params := defaults().params(); !params.Has("view") || params.Has("vie") {
		t.Error("Has must match whole names")
	}
}
