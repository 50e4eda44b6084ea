// ring.geo with cells of second order.
Include "ring.geo";
Mesh.ElementOrder = 2;
