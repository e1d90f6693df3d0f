package registry

import "testing"

func TestFind(t *testing.T) {
	wheels := Of[int]{{Name: "trike", Value: 3}}
	wheels.Register("bike", 2)
	if got, err := wheels.Find("vehicle", "bike"); got != 2 || err != nil {
		t.Errorf("got %d, %v, want 2", got, err)
	}
	const want = `unknown vehicle "car": choose from trike, bike`
	if _, err := wheels.Find("vehicle", "car"); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestANameCannotBeRegisteredTwice(t *testing.T) {
	wheels := Of[int]{{Name: "bike", Value: 2}}
	defer func() {
		if recover() == nil || len(wheels) != 1 {
			t.Errorf("the second bike was taken: %v", wheels)
		}
	}()
	wheels.Register("bike", 3)
}
