// Typecheck checks the module, its tests and all its dependencies for each OS/ARCH given. It finds
// what the compiler's front end would, in a fraction of the time that generating code takes.
package main

import (
	"fmt"
	"log"
	"os"
	"strings"

	"golang.org/x/tools/go/packages"
)

func main() {
	for _, target := range os.Args[1:] {
		system, arch, _ := strings.Cut(target, "/")
		loaded, err := packages.Load(&packages.Config{
			Mode:  packages.NeedName | packages.NeedImports | packages.NeedDeps | packages.NeedTypes | packages.NeedTypesSizes,
			Env:   append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch),
			Tests: true,
		}, "groundwave/...")
		if err != nil {
			log.Fatal(err)
		}
		if packages.PrintErrors(loaded) > 0 || len(loaded) == 0 {
			log.Fatal(target, " does not compile")
		}
		fmt.Println(target)
	}
}
