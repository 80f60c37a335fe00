package stdlib

// Layers returns the layers of a stack or a core, from the top down. A medium has none. Each answers
// Thickness, EpsR and Sigma.
//
// Example:
//
//	floe := Stack(Layer(FreshIce, 0.5*Meter), Layer(SeaIce, 2*Meter), Seawater)
//	for _, layer := range floe.Layers() {
//		fmt.Println(layer.Thickness(), layer.EpsR(1*MHz), layer.Sigma(1*MHz))
//	}
func (g Ground) Layers() []Ground {
	layers, _ := g.unstacked("Layers")
	return layers
}

// Substrate returns the medium under the layers of a stack. A medium is its own substrate.
//
// Example:
//
//	floe := Stack(Layer(SeaIce, 2*Meter), Seawater)
//	Stack(append(floe.Layers(), FreshWater)...).Substrate()
func (g Ground) Substrate() Ground {
	_, substrate := g.unstacked("Substrate")
	if substrate.kind() == noGround {
		refuse("the ground is %s, with nothing under it; Substrate is for a Stack", g.described())
	}
	return substrate
}

// WithLayer returns a copy of a stack or a core in which another layer takes the place of Layers()[i].
// So i is 0 for the top layer, which tables and legends call layer 1. A terrain keeps its heights. The
// copy has no name of its own.
//
// Example:
//
//	floe := Stack(Layer(FreshIce, 0.5*Meter), Layer(SeaIce, 2*Meter), Seawater)
//	floe.WithLayer(1, Layer(floe.Layers()[1], 3*Meter)) // the same ice, thicker
func (g Ground) WithLayer(i int, layer Ground) Ground {
	layers, substrate := g.unstacked("WithLayer")
	switch {
	case len(layers) == 0:
		refuse("the ground is %s, which has no layer to change", g.described())
	case i < 0 || i >= len(layers):
		refuse("there is no layer %d; WithLayer counts from 0 at the top, to %d here", i, len(layers)-1)
	case layer.kind() != layersKind:
		refuse("the new layer is %s; it must be a Layer(medium, thickness)", layer.described())
	}
	switch layers[i] = layer; {
	case g.kind() == terrainKind:
		return Terrain(Stack(append(layers, substrate)...), g.node.distances, g.node.heights)
	case substrate.kind() != noGround:
		return Stack(append(layers, substrate)...)
	case len(layers) == 1:
		return layer
	}
	return joined(layersKind, layers)
}

// unstacked returns the single layers of g, and its substrate if it has one.
func (g Ground) unstacked(method string) (layers []Ground, substrate Ground) {
	if g = g.level(); g.kind() == noGround || g.kind() == pathKind {
		refuse("the ground is %s, which is not one stack; %s is for a Stack", g.described(), method)
	}
	g.eachLeaf(func(leaf Ground) {
		if leaf.kind() == layersKind {
			layers = append(layers, leaf)
		} else {
			substrate = leaf
		}
	})
	return layers[:len(layers):len(layers)], substrate
}

// ofLayer returns the medium of a single layer, and any other ground as it is.
func (g Ground) ofLayer() Ground {
	if g.kind() == layersKind && g.node.parts == nil {
		return g.node.of
	}
	return g
}
