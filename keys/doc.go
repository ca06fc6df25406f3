// Package keys holds secrets, signs with them and verifies signatures.
package keys
