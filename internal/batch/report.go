package batch

import (
	_ "embed" // For the page's template.
	"encoding/base64"
	"html/template"
	"io"
	"os"
	"regexp"
	"runtime"
	"strings"

	"gridrover/engine/record"
)

//go:embed report.html
var reportTemplate string

// report is what report.html shows.
type report struct {
	Tally
	Worlds, Varied      []string
	Seeds, Flags, Build string
	Sections            []section
	Worst               []shownRun
}

// shownRun is one of the worst runs.
type shownRun struct {
	Name, Command string
	Summary       record.Summary
	Crashed       bool
	// Picture is a data URL, or "" if there is none.
	Picture template.URL
}

// writeReport writes a page that needs no other file, and runs no script.
func (f *folder) writeReport(w io.Writer) error {
	page, err := template.New(ReportName).Parse(reportTemplate)
	if err != nil {
		return err
	}
	r := report{
		Tally: f.tally(Shard{1, 1}), Worlds: f.Worlds, Varied: f.varied(),
		Seeds: ranges(f.Seeds), Flags: commandLine(runtime.GOOS, f.Flags), Build: f.Build,
	}
	r.Sections, err = f.sections()
	if err != nil {
		return err
	}
	for _, worst := range f.worst() {
		shown := shownRun{
			Name: f.describe(worst.Run), Command: "gridrover " + commandLine(runtime.GOOS, f.arguments(worst.Run)),
			Summary: worst.Summary, Crashed: worst.Crashed,
		}
		if png, err := os.ReadFile(f.runFile(worst.Run, ".png")); err == nil {
			shown.Picture = template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(png))
		}
		r.Worst = append(r.Worst, shown)
	}
	return page.Execute(w, r)
}

// The words that need no quotes. PowerShell splits some that have a comma, or a
// dot after a leading dash.
var (
	plainInSh         = regexp.MustCompile(`^[\w./,:+-][\w./,:+=-]*$`)
	plainInPowerShell = regexp.MustCompile(`^([\w.][\w./\\:=-]*|--[\w=-]+)$`)
)

// commandLine quotes arguments for a system's shell: PowerShell on Windows, and
// else any POSIX shell.
func commandLine(system string, args []string) string {
	plain, quotes := plainInSh, strings.NewReplacer("'", `'\''`)
	if system == "windows" {
		plain, quotes = plainInPowerShell, strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’", "‚", "‚‚", "‛", "‛‛")
	}
	words := make([]string, len(args))
	for i, word := range args {
		words[i] = word
		if !plain.MatchString(word) {
			words[i] = "'" + quotes.Replace(word) + "'"
		}
	}
	return strings.Join(words, " ")
}
