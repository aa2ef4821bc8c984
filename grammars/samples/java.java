package shapes;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** Something with an area. */
sealed interface Shape permits Circle, Box {
    default double area() {
        if (this instanceof Circle circle) {
            return Math.PI * circle.radius() * circle.radius();
        }
        var box = (Box) this;
        return (box.width()) * box.height();
    }
}

record Circle(double radius) implements Shape {}

record Box(int width, int height) implements Shape {}

final class Shelf<K extends Comparable<K>> {
    private final BiFunction<Map<K, List<Shape>>, K, List<Shape>> lookUp = Map<K, List<Shape>>::get;

    @SuppressWarnings({"unused"})
    String describe(Map<K, List<Shape>> shapes, K key) {
        int var = 0;
        for (Shape shape : lookUp.apply(shapes, key)) {
            var += (int) shape.area() >> 1;
        }
        Runnable report = () -> System.out.println(key);
        return switch (var) {
            case 0 -> "empty";
            default -> {
                report.run();
                yield var < 10 ? "small" : "large";
            }
        };
    }
}
