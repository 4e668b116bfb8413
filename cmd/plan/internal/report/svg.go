package report

import (
	"bytes"
	"fmt"
	"html"
	"strings"
	"unicode/utf8"
)

// Sizes in pixels.
const (
	panelWidth, panelHeight = 440, 320
	marginLeft, marginRight = 62, 22
	marginTop, marginBottom = 34, 48
	legendRowHeight         = 22
	bandRowHeight, bandGap  = 11, 12
	letterWidth             = 7.5
)

// A figure is an SVG picture that is drawn from the top down.
type figure struct {
	title         string
	width, height float64
	body          bytes.Buffer
}

// escape makes a name safe as text or as the value of an attribute.
func escape(name string) string { return html.EscapeString(Printable(name)) }

func (f *figure) draw(format string, args ...any) { fmt.Fprintf(&f.body, format+"\n", args...) }

// svg has a background of its own, so that it can be read on a dark page.
func (f *figure) svg() []byte {
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %[1]g %[2]g" width="%[1]g" height="%[2]g" `+
		`role="img" aria-label="%[3]s" font-family="system-ui, sans-serif" font-size="12" fill="#222">`+"\n"+
		`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n%[4]s</svg>\n", f.width, f.height, escape(f.title), f.body.Bytes())
}

// A panel is a pair of axes somewhere in a figure.
type panel struct {
	*figure
	x, y                     axis
	left, right, top, bottom float64
}

// A band is some rows above a plot, for marks that have no value on its y axis.
type band struct {
	label string
	rows  int
}

// panel draws the frame, the grid and the labels of a plot in the given box, which a band makes taller.
func (f *figure) panel(left, top, width, height float64, title string, x, y axis, above band) panel {
	titleLine := top + marginTop - 13
	if above.rows > 0 {
		bandTop, bandHeight := top+marginTop-4, float64(above.rows*bandRowHeight+4)
		f.draw(`<rect x="%g" y="%g" width="%g" height="%g" fill="#f3f3f3"/>`, left+marginLeft-6, bandTop, width-marginLeft-marginRight+12, bandHeight)
		f.draw(`<text x="%g" y="%g" text-anchor="end">%s</text>`, left+marginLeft-10, bandTop+bandHeight/2+4, escape(above.label))
		top += float64(above.rows*bandRowHeight + bandGap)
	}
	p := panel{f, x, y, left + marginLeft, left + width - marginRight, top + marginTop, top + height - marginBottom}
	f.height = max(f.height, top+height)
	for _, tick := range x.ticks {
		f.draw(`<path d="M%.1f %gV%g" stroke="#e4e4e4"/>`, p.atX(tick), p.top, p.bottom)
		f.draw(`<text x="%.1f" y="%g" text-anchor="middle">%s</text>`, p.atX(tick), p.bottom+17, tickLabel(tick))
	}
	for _, tick := range y.ticks {
		f.draw(`<path d="M%g %.1fH%g" stroke="#e4e4e4"/>`, p.left, p.atY(tick), p.right)
		f.draw(`<text x="%g" y="%.1f" text-anchor="end">%s</text>`, p.left-7, p.atY(tick)+4, tickLabel(tick))
	}
	f.draw(`<path d="M%g %gV%gH%g" stroke="#777" fill="none"/>`, p.left, p.top, p.bottom, p.right)
	f.draw(`<text x="%g" y="%g" font-size="14" font-weight="600">%s</text>`, p.left, titleLine, escape(title))
	f.draw(`<text class="x-label" x="%g" y="%g" text-anchor="middle">%s</text>`, (p.left+p.right)/2, p.bottom+36, escape(x.label))
	f.draw(`<text class="y-label" transform="translate(%g %g) rotate(-90)" text-anchor="middle">%s</text>`,
		left+15, (p.top+p.bottom)/2, escape(y.label))
	return p
}

func (p panel) atX(value float64) float64 { return p.left + p.x.position(value)*(p.right-p.left) }
func (p panel) atY(value float64) float64 { return p.bottom - p.y.position(value)*(p.bottom-p.top) }

type point struct {
	x, y float64
}

func (p panel) line(config int, name string, points []point) {
	var coordinates strings.Builder
	for _, at := range points {
		fmt.Fprintf(&coordinates, "%.1f,%.1f ", p.atX(at.x), p.atY(at.y))
	}
	p.draw(`<polyline points="%s" fill="none" %s><title>%s</title></polyline>`,
		strings.TrimSpace(coordinates.String()), strokeOf(config), escape(name))
}

func (p panel) dot(config int, tooltip string, at point) {
	p.draw(`<circle cx="%.1f" cy="%.1f" r="3" fill="%s"><title>%s</title></circle>`,
		p.atX(at.x), p.atY(at.y), colourOf(config), escape(tooltip))
}

// whisker joins two points above each other.
func (p panel) whisker(config int, tooltip string, ends [2]point) {
	p.draw(`<path class="spread" d="M%.1f %.1fh6m-3 0V%.1fm-3 0h6" stroke="%s" fill="none"><title>%s</title></path>`,
		p.atX(ends[0].x)-3, p.atY(ends[0].y), p.atY(ends[1].y), colourOf(config), escape(tooltip))
}

// cross marks a row of the band, counted from the plot upwards.
func (p panel) cross(config int, tooltip string, x float64, row int) {
	y := p.top - bandGap - 2 - (float64(row)+0.5)*bandRowHeight
	p.draw(`<path class="failed" d="M%.1f %gl7 7m0 -7l-7 7" stroke="%s" stroke-width="2"><title>%s</title></path>`,
		p.atX(x)-3.5, y-3.5, colourOf(config), escape(tooltip))
}

// legend adds as many rows as the names need.
func (f *figure) legend(configs []string) {
	const sample, gap = 34, 20
	x := float64(marginLeft)
	for config, name := range configs {
		width := sample + 6 + letterWidth*float64(utf8.RuneCountInString(name))
		if x > marginLeft && x+width > f.width {
			x, f.height = marginLeft, f.height+legendRowHeight
		}
		f.draw(`<path d="M%g %gh%d" %s/>`, x, f.height+8, sample, strokeOf(config))
		f.draw(`<text x="%g" y="%g">%s</text>`, x+sample+6, f.height+12, escape(name))
		x += width + gap
	}
	f.height += legendRowHeight + 4
}

// colourOf picks from Okabe and Ito's colours, which most colour-blind readers can tell apart.
func colourOf(config int) string {
	colours := [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}
	return colours[config%len(colours)]
}

// strokeOf adds dashes, which tell lines apart where they overlap and when the colours repeat.
func strokeOf(config int) string {
	dashes := [...]string{"none", "7 3", "2 3", "9 3 2 3"}
	return fmt.Sprintf(`stroke="%s" stroke-width="2" stroke-dasharray="%s"`, colourOf(config), dashes[config%len(dashes)])
}
