//go:build browser

package report

import (
	"cmp"
	"encoding/json"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// reader uses the page as a person would, and writes what it saw into the document.
const reader = `<script>
const all = selector => [...document.querySelectorAll(selector)];
const column = n => all("#runs tbody tr").filter(row => !row.hidden).map(row => row.cells[n].textContent);
const set = (id, property, value, event) => {
  document.getElementById(id)[property] = value;
  document.getElementById(id).dispatchEvent(new Event(event));
};
const plot = () => all("#scatters svg").filter(svg => svg.getBoundingClientRect().width > 0)
  .flatMap(svg => [...svg.querySelectorAll(".x-label, .y-label")].map(label => label.textContent)
    .concat([...svg.querySelectorAll("circle")].map(dot => dot.getAttribute("class"))));

const saw = { plot: plot(), configs: all("#up option").map(option => option.textContent) };
set("measure", "selectedIndex", 1, "change");
set("across", "selectedIndex", 2, "change");
saw.otherPlot = plot();
all("#runs th button")[6].click();
saw.ascending = column(6);
all("#runs th button")[6].click();
saw.descending = column(6);
set("filter", "value", "vans fast", "input");
saw.filtered = column(1);
saw.foreign = all("img").map(image => image.outerHTML).concat(performance.getEntriesByType("resource").map(entry => entry.name));
saw.title = [document.title];
document.body.appendChild(document.createElement("output")).textContent = JSON.stringify(saw);
</script></body>`

func TestPageInABrowser(t *testing.T) {
	folder := t.TempDir()
	page := filepath.Join(folder, "page.html")
	require.NoError(t, os.WriteFile(page, []byte(strings.Replace(string(HTML(sample(hostileName))), "</body>", reader, 1)), 0o666))

	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(folder, "profile"),
		"--dump-dom", "file://" + filepath.ToSlash(page),
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it does not start as root otherwise
	}
	document, err := exec.CommandContext(t.Context(), cmp.Or(os.Getenv("CHROMIUM"), "chromium"), args...).Output()
	require.NoError(t, err)
	output := regexp.MustCompile(`<output>(.*)</output>`).FindSubmatch(document)
	require.NotNil(t, output, "a script on the page failed")

	var saw map[string][]string
	require.NoError(t, json.Unmarshal([]byte(html.UnescapeString(string(output[1]))), &saw))
	assert.Equal(t, map[string][]string{
		"configs":    {hostileName, "fast", "useless"},
		"plot":       {hostileName + " (seconds)", "fast (seconds)", "solved", "unsolved", "solved"},
		"otherPlot":  {"useless (cost)", "fast (cost)", "unsolved"},
		"ascending":  {"2", "4", "4", "8", "32", "-", "-"},
		"descending": {"32", "8", "4", "4", "2", "-", "-"},
		"filtered":   {"p-5"},
		"foreign":    {},
		"title":      {"Planner comparison"},
	}, saw)
}
