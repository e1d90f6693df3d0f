package param

import "testing"

func TestACopyOfValuesIsIndependent(t *testing.T) {
	var keys Keys[settings]
	gain, laps := keys.Float("gain", 2, "", 0, 10, "How hard."), keys.Int("laps", 3, "", 1, 9, "How often.")
	var first Values[settings]
	keys.Bind(&first).Reset()
	if first != (Values[settings]{}) {
		t.Error("the defaults differ from the zero value")
	}
	if err := keys.Bind(&first).Set("gain", "4.5"); err != nil {
		t.Fatal(err)
	}
	second := first
	if err := keys.Bind(&second).Set("laps", "7"); err != nil {
		t.Fatal(err)
	}
	got := [...]float64{gain.In(first), laps.In(first), gain.In(second), laps.In(second)}
	if want := [...]float64{4.5, 3, 4.5, 7}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if err := keys.Bind(&second).Set("laps", "2.5"); err == nil {
		t.Error("a whole number took a fraction")
	}
}

func TestADeprecatedNameStillSetsItsParameter(t *testing.T) {
	var sigma float64
	list := List{Float(&sigma, "sigma", 1, "", 0, 5, "How unsure.").Formerly("old")}
	if err := list.Set("old", "3"); err != nil || sigma != 3 {
		t.Errorf("got %g, %v", sigma, err)
	}
	if list.Has("") {
		t.Error("the empty name is known")
	}
}

func TestANameDeclaredTwiceIsRefused(t *testing.T) {
	var a, b int
	defer func() {
		if recover() == nil {
			t.Error("both were taken")
		}
	}()
	List{Int(&a, "n", 1, "", 0, 5, ""), Int(&b, "n", 1, "", 0, 5, "")}.Reset()
}
