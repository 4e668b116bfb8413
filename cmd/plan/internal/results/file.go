package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/cairn-planner/cairn/cmd/plan/internal/outfile"
)

// Read returns the records of a file, without a last line that a kill has torn.
func Read(path string) ([]Record, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, outfile.Unreadable(path, err)
	}
	records, _, err := parse(path, text)
	return records, err
}

// Write writes a line for each record.
func Write(out io.Writer, records ...Record) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for _, record := range records {
		if err := encoder.Encode(record); err != nil {
			return err
		}
	}
	return nil
}

// AreIn reports whether a text starts like a results file.
func AreIn(text []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(text), []byte(`{"format":`)) }

// parse also returns the length of the text without a torn last line.
func parse(path string, text []byte) (records []Record, intact int, err error) {
	number := 0
	for line := range bytes.Lines(text) {
		number++
		if isTorn(line) {
			break
		}
		intact += len(line)
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		var record Record
		switch err := json.Unmarshal(line, &record); {
		case record.Format > latestFormat:
			return nil, 0, fmt.Errorf("%s:%d: the format is %d, and this version reads only up to %d", path, number, record.Format, latestFormat)
		case err != nil || record.Format < 1 || record.Config == "" || record.Status == "":
			return nil, 0, fmt.Errorf("%s:%d: this is not a result of plan compare", path, number)
		}
		records = append(records, record)
	}
	return records, intact, nil
}

// isTorn reports whether a line is an unfinished record. After a power cut, its rest can be zeros.
func isTorn(line []byte) bool {
	const start = `{"`
	line = bytes.TrimRight(line, "\x00")
	return !bytes.HasSuffix(line, []byte("\n")) && !json.Valid(line) &&
		bytes.HasPrefix([]byte(start), line[:min(len(line), len(start))])
}

// A Log is a results file that is open for more records. Only one process at a time has it.
type Log struct {
	file *os.File
}

// OpenLog opens or creates a results file, removes a torn last line, and returns the records.
func OpenLog(path string) (*Log, []Record, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, nil, outfile.Unwritable(path, err)
	}
	log := &Log{file}
	records, err := log.recover()
	if err != nil {
		return nil, nil, errors.Join(err, file.Close())
	}
	return log, records, nil
}

func (l *Log) recover() ([]Record, error) {
	if !l.IsResumable() {
		return nil, nil
	}
	if isLockedByOther(l.file) {
		return nil, l.failure(errors.New("another plan compare is writing to it; give each shard its own file"))
	}
	text, err := io.ReadAll(l.file)
	if err != nil {
		return nil, l.failure(err)
	}
	records, intact, err := parse(l.file.Name(), text)
	if err != nil {
		return nil, err
	}
	if intact < len(text) {
		if err = l.file.Truncate(int64(intact)); err == nil {
			_, err = l.file.Seek(0, io.SeekEnd)
		}
	} else if intact > 0 && text[intact-1] != '\n' {
		_, err = l.file.WriteString("\n")
	}
	return records, l.failure(err)
}

// Append adds a record with a single write.
func (l *Log) Append(record Record) error { return l.failure(Write(l.file, record)) }

// IsResumable reports whether the records can be read again, as from a pipe or a device they cannot.
func (l *Log) IsResumable() bool {
	info, err := l.file.Stat()
	return err == nil && info.Mode().IsRegular()
}

// Close releases the file.
func (l *Log) Close() error { return l.failure(l.file.Close()) }

func (l *Log) failure(err error) error { return outfile.Unwritable(l.file.Name(), err) }
