// Package airsign holds the sample requests that are built into the program, so that "airsign new"
// and "airsign demo" work wherever it is installed. The program itself is in cmd/airsign.
package airsign

import "embed"

//go:embed testdata/samples
var samples embed.FS

// Sample returns a sample by its name, such as edgex/withdrawal.
func Sample(name string) ([]byte, error) {
	return samples.ReadFile("testdata/samples/" + name + ".json")
}
