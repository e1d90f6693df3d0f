package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gridrover/engine/edit"
	"gridrover/geom"
)

func TestEveryFormOfAListGivesTheSameCustomers(t *testing.T) {
	inSampleFolder(t)
	want := []edit.AddCustomer{{At: geom.V(1.5, 2), Name: "Zoë Brontë"}, {At: geom.V(-3, 4.25), Name: "Nan"}}
	for _, text := range []string{
		sampleText(t, "customers.csv"),
		"1.5,2,Zoë Brontë\n-3,4.25,Nan\n",
		"Zoë Brontë, 1.5, 2\nNan, -3, 4.25\n",
		"1,5;2;Zoë Brontë\n−3;4,25;Nan\n",
		"sep=;\nName;Y;X\nZoë Brontë;2;1,5\nNan;4,25;-3\n",
		"Round of 3 May 2024;;\n;;\nNom;X (m);Y (m)\nZoë Brontë;1,5;2\n;;\nNan;-3;4,25\n;;\n",
		"Date,2024\nid,Position Y,Position X,Customer name,notes\n1,2,1.5,Zoë Brontë,ring twice\n2,4.25,-3,Nan,\n",
		"Stops, by x and y\n\n1.5,2,Zoë Brontë\n-3,4.25,Nan\n",
		"2024 deliveries\n1.5,2,Zoë Brontë\n-3,4.25,Nan\n",
		"\"x\",\"y\",\"name\"\n\"1,5\",\"2\",\"Zoë\nBrontë\"\n\"-3\",\"4,25\",\"Nan\"\n",
		",y,x,name\n0,2,1.5,Zoë Brontë\n1,4.25,-3,Nan\n",
		"#,y,x,name\n1,2,1.5,Zoë Brontë\n2,4.25,-3,Nan\n",
		"# y x name\n2.0e+00 1.5e+00 Zoë Brontë\n4.25 -3 Nan\n",
		"# x and y are in metres\n1.5 2 Zoë Brontë\n  # 7 7 Gone\n-3 4.25 Nan\n",
		"x,y\n1.5,2,Zoë Brontë\n-3,4.25,Nan\n",
		"x y\n1.5 2 Zoë Brontë\n-3 4.25 Nan\n",
		"NAME\tx_m\ty_m\nZoë Brontë\t1,5\t2\n\nNan\t-3\t4,25\n",
		"name\t\tx\ty\nZoë Brontë\t1.5\t2\nNan\t\t-3\t4.25\n",
		"\t\t\n\t1.5\t2\tZoë Brontë\n\t-3\t4.25\tNan\n",
		"Round of 3 May 2024\n  1.5   2     Zoë Brontë\n -3     4.25  Nan  \n",
		"Name  X (m)  Y (m)\nZoë Brontë 1.5 2\nNan -3 4.25\n",
		"1,5 2 Zoë Brontë\n-3 4,25 Nan\n",
		"1.5\t2 Zoë Brontë\n-3 4.25 Nan\n",
		"1.5,\u00a02,Zoe\u0308 Bronte\u0308\n-3,+4.25,Nan\n",
	} {
		for saving, content := range savings(text) {
			if got, err := readCustomerFile(saved(t, "c.csv", content)); !slices.Equal(got, want) {
				t.Errorf("%q, %s: got %v, %v", text, saving, got, err)
				break
			}
		}
	}
}

func TestListsThatCouldBeMisread(t *testing.T) {
	for text, want := range map[string]string{
		"1,5 2,5\n3,5 4,5":                 `1.5 2.5 ""; 3.5 4.5 ""; `,
		"1,5;2,5":                          `1.5 2.5 ""; `,
		"1,5\n2,5":                         `1 5 ""; 2 5 ""; `,
		"name,x,y\n101,1,2":                `1 2 "101"; `,
		"\"Smith, J; Flat 2\",1,2\nB,3,4":  `1 2 "Smith, J; Flat 2"; 3 4 "B"; `,
		"1,2,Ada; Bob\n3,4,5\" disks ltd":  `1 2 "Ada; Bob"; 3 4 "5\" disks ltd"; `,
		"x y name\n1 2 Room 12\n3 4 Y":     `1 2 "Room 12"; 3 4 "Y"; `,
		"X Ray,1,2\nNorth gate,3,4\n5,6,Y": `1 2 "X Ray"; 3 4 "North gate"; 5 6 "Y"; `,
	} {
		customers, err := parseCustomers(text)
		got := ""
		for _, c := range customers {
			got += fmt.Sprintf("%g %g %q; ", c.At.X, c.At.Y, c.Name)
		}
		if got != want {
			t.Errorf("%q: got %s%v; want %s", text, got, err, want)
		}
	}
}

func TestAnUnclearListIsNamedByLineAndCause(t *testing.T) {
	inSampleFolder(t)
	for _, c := range [][2]string{
		{"", "no customers"},
		{"x,y,name\n", "no customers"},
		{"1,5,2,5\n", "line 1: there are 4 numbers"},
		{"1,3.5,4\n", "line 1: there are 3 numbers"},
		{"x,y\n1,5,2,5\n", "line 2: there are 4 cells, but the header has 2"},
		{"x,y\n1,5,2\n", "line 2: there are 3 cells"},
		{"x,y,name\n1,2,Smith, John\n", "line 2: there are 4 cells"},
		{"x,y\n1,2\n\n3,four\n", `line 4: x and y must be numbers, not "3" and "four"`},
		{"x,y\n#DIV/0!,2\n3,4\n", `line 2: x and y must be numbers, not "#DIV/0!"`},
		{"x;y\n3;4\n#N/A;2\n", `line 3: x and y must be numbers, not "#N/A"`},
		{"x,y,name\n1,2,Zoë\n3,4,Zo\xeb\n", "line 3: this is not UTF-8"},
		{"x;y\n1.234,5;2\n", "line 2: x and y must be numbers"},
		{"name\tx\ty\nFlat 3\t\t2\n", "line 2: x and y must be numbers"},
		{"1.5x,2\n3,4\n", "line 1: expected two numbers"},
		{"Ada,1\nBob,3,4\n", "line 1: expected two numbers"},
		{"NaN,NaN\n3,4\n", "line 1: expected two numbers"},
		{"1e99,1e99\n3,4\n", "line 1: expected two numbers"},
		{"1,2\n3\n", "line 2: expected two numbers"},
		{"Ada,1,2\nBob;3;4\n", "line 2: expected two numbers"},
		{"1,2,\"Ada\n3,4,Bob\n", "line 1: a quotation mark is not closed"},
		{"X (cm),Y (cm)\n150,200\n", "line 1: x and y must be in metres"},
		{"x (mm) y (mm)\n150 200\n", "line 1: x and y must be in metres"},
		{"from x,from y,to x,to y\n1,2,3,4\n", "line 1: more than one column"},
		{"1,2\ny,x\n3,4\n", "line 1: this looks like a customer, but the header is below it"},
		{strings.Repeat("1,2\n", 201), "201 customers are over the limit of 200"},
		{"PK\x03\x04", "this is not a text file but a workbook"},
	} {
		if got, err := readCustomerFile(saved(t, "c.csv", c[0])); err == nil || !strings.Contains(err.Error(), "c.csv: "+c[1]) {
			t.Errorf("%.60q: got %v, %v; want %q", c[0], got, err, c[1])
		}
	}
}

func FuzzCustomers(f *testing.F) {
	for _, text := range []string{sampleText(f, "customers.csv"), "Title\n# y;x\n1,5;2\n", "name x (m) y (m)\nA B 1 2\n", "name\t\tx\ty\n\"A\"\t1\t2\n"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		customers, err := parseCustomers(text)
		if (err == nil) == (len(customers) == 0) {
			t.Fatalf("got %v, %v", customers, err)
		}
		for _, c := range customers {
			if !(math.Abs(c.At.X) <= maxCoordinate && math.Abs(c.At.Y) <= maxCoordinate) || strings.ContainsAny(c.Name, "\n\t") {
				t.Errorf("got %+v", c)
			}
		}
	})
}
