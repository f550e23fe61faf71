// Package resave writes text files again as people save them, for tests of their readers.
package resave

import (
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// A Way writes a file's text again, as a person or a spreadsheet might.
type Way func(text string, csv bool) string

func encoded(scheme encoding.Encoding) Way {
	return func(text string, csv bool) string {
		if !csv {
			text = "# Entrée – 3 m²\n" + text
		}
		saved, _ := encoding.ReplaceUnsupported(scheme.NewEncoder()).String(strings.ReplaceAll(text, "\n", "\r\n"))
		return saved
	}
}

var (
	loneDecimal = regexp.MustCompile(`(?m)(: \d+)\.(\d+)$`)
	keyOrWord   = regexp.MustCompile(`\w+:|same_cell|true|trinary`)
)

// Ways holds each way by its name.
var Ways = map[string]Way{
	"byte-order mark": encoded(unicode.UTF8BOM),
	"UTF-16LE":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"UTF-16BE":        encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	"Windows-1252":    encoded(charmap.Windows1252),
	"CRLF":            encoded(unicode.UTF8),
	"decimal commas": func(text string, csv bool) string {
		if csv {
			return strings.NewReplacer(",", ";", ".", ",").Replace(text)
		}
		return loneDecimal.ReplaceAllString(text, "$1,$2")
	},
	"a title": func(text string, csv bool) string {
		if csv {
			return "Poses, second floor,,\n\n" + text
		}
		return "# Second floor\n---\n" + text
	},
	"empty rows": func(text string, csv bool) string {
		if csv {
			return strings.ReplaceAll(text, "\n", "\n,,,\n\n")
		}
		return "\n" + strings.ReplaceAll(text, "\n", "  \n\t\n\n")
	},
	"letter case": func(text string, csv bool) string {
		if csv {
			return strings.ToUpper(text)
		}
		return keyOrWord.ReplaceAllStringFunc(text, strings.ToUpper)
	},
}
