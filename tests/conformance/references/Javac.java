import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.TypeKind;
import javax.tools.*;

/**
 * Prints a line for each file: the first error of javac's parser, or nothing.
 * After --spans it prints the file's casts, lambdas, method references and binary expressions instead.
 */
public class Javac {
    static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
    static final JavaFileManager FILES = COMPILER.getStandardFileManager(null, null, null);
    static final List<String> OPTIONS = List.of("-proc:none", "-XDallowStringFolding=false");

    public static void main(String[] arguments) throws IOException {
        boolean wantsSpans = arguments[0].equals("--spans");
        for (String name : Arrays.copyOfRange(arguments, wantsSpans ? 1 : 0, arguments.length)) {
            String text = Files.readString(Path.of(name));
            var source = new SimpleJavaFileObject(Path.of(name).toUri(), JavaFileObject.Kind.SOURCE) {
                @Override
                public CharSequence getCharContent(boolean ignoresEncodingErrors) {
                    return text;
                }
            };
            var diagnostics = new DiagnosticCollector<JavaFileObject>();
            var task = (JavacTask) COMPILER.getTask(null, FILES, diagnostics, OPTIONS, null, List.of(source));
            CompilationUnitTree unit = task.parse().iterator().next();
            var error = diagnostics.getDiagnostics().stream()
                .filter(found -> found.getKind() == Diagnostic.Kind.ERROR)
                .map(found -> found.getMessage(Locale.ROOT).replace('\n', ' '))
                .findFirst();
            if (wantsSpans) {
                System.out.println(spans(unit, Trees.instance(task).getSourcePositions(), text));
            } else {
                System.out.println(error.orElseGet(() -> new LateFaults().find(unit)));
            }
        }
    }

    /** Each as "kind start end;", in bytes. */
    static String spans(CompilationUnitTree unit, SourcePositions positions, String text) {
        var line = new StringBuilder();
        boolean isAscii = text.chars().allMatch(character -> character < 128);
        new TreeScanner<Void, Void>() {
            @Override
            public Void scan(Tree tree, Void nothing) {
                String kind = tree instanceof TypeCastTree ? "cast_expression"
                    : tree instanceof LambdaExpressionTree ? "lambda_expression"
                    : tree instanceof MemberReferenceTree ? "method_reference"
                    : tree instanceof BinaryTree ? "BinaryExpression"
                    : null;
                if (kind != null) {
                    long start = positions.getStartPosition(unit, tree), end = positions.getEndPosition(unit, tree);
                    line.append(kind + " " + bytes(start) + " " + bytes(end) + ";");
                }
                return super.scan(tree, nothing);
            }

            long bytes(long offset) {
                return isAscii ? offset : text.substring(0, (int) offset).getBytes(StandardCharsets.UTF_8).length;
            }
        }.scan(unit, null);
        return line.toString();
    }

    /** What the specification's grammar forbids, but javac's parser leaves to later stages. */
    static class LateFaults extends TreePathScanner<Void, Void> {
        String fault = "";

        String find(CompilationUnitTree unit) {
            scan(unit, null);
            return fault;
        }

        void check(boolean holds, String otherwise) {
            if (!holds) {
                fault = "late: " + otherwise;
            }
        }

        @Override
        public Void visitAssignment(AssignmentTree tree, Void nothing) {
            checkTarget(tree.getVariable());
            return super.visitAssignment(tree, nothing);
        }

        @Override
        public Void visitCompoundAssignment(CompoundAssignmentTree tree, Void nothing) {
            checkTarget(tree.getVariable());
            return super.visitCompoundAssignment(tree, nothing);
        }

        void checkTarget(Tree target) {
            boolean isVariable = target instanceof ArrayAccessTree || target instanceof ParenthesizedTree
                || !Set.of("", "this", "super", "class").contains(lastName(target));
            check(isVariable, "an assignment to what is no variable");
        }

        @Override
        public Void visitLambdaExpression(LambdaExpressionTree tree, Void nothing) {
            check(!(parent(1) instanceof BinaryTree || parent(1) instanceof UnaryTree), "a lambda as an operand");
            return super.visitLambdaExpression(tree, nothing);
        }

        @Override
        public Void visitMethodInvocation(MethodInvocationTree tree, Void nothing) {
            if (Set.of("this", "super").contains(lastName(tree.getMethodSelect()))) {
                boolean isFirst = parent(1) instanceof ExpressionStatementTree
                    && parent(3) instanceof MethodTree method && method.getReturnType() == null
                    && method.getBody().getStatements().get(0) == parent(1);
                check(isFirst, "a call of this or super that does not begin a constructor");
            }
            return super.visitMethodInvocation(tree, nothing);
        }

        @Override
        public Void visitPrimitiveType(PrimitiveTypeTree tree, Void nothing) {
            boolean mayBeVoid = parent(1) instanceof MethodTree || parent(1) instanceof MemberSelectTree;
            check(tree.getPrimitiveTypeKind() != TypeKind.VOID || mayBeVoid, "void as a type");
            return super.visitPrimitiveType(tree, nothing);
        }

        @Override
        public Void visitMethod(MethodTree tree, Void nothing) {
            boolean isElement = parent(1).getKind() == Tree.Kind.ANNOTATION_TYPE;
            check(tree.getDefaultValue() == null || isElement, "a default value outside an annotation interface");
            return super.visitMethod(tree, nothing);
        }

        @Override
        public Void visitCase(CaseTree tree, Void nothing) {
            var cases = parent(1) instanceof SwitchTree statement ? statement.getCases()
                : ((SwitchExpressionTree) parent(1)).getCases();
            check(tree.getCaseKind() == cases.get(0).getCaseKind(), "both kinds of case in one switch");
            return super.visitCase(tree, nothing);
        }

        @Override
        public Void visitModifiers(ModifiersTree tree, Void nothing) {
            String allowed = "public protected private ";
            if (parent(1) instanceof ClassTree type) {
                boolean isInterface = Set.of(Tree.Kind.INTERFACE, Tree.Kind.ANNOTATION_TYPE).contains(type.getKind());
                allowed += "abstract static sealed non-sealed strictfp" + (isInterface ? "" : " final");
            } else if (parent(2) instanceof ClassTree owner && owner.getKind() == Tree.Kind.INTERFACE) {
                allowed = "public static " + (parent(1) instanceof MethodTree ? "private abstract default strictfp" : "final");
            } else if (parent(1) instanceof MethodTree method) {
                allowed += method.getReturnType() == null ? "" : "abstract static final synchronized native strictfp";
            } else {
                allowed = parent(2) instanceof ClassTree ? allowed + "static final transient volatile" : "final";
            }
            for (Modifier modifier : tree.getFlags()) {
                check(List.of(allowed.split(" ")).contains(modifier.toString()), "a modifier of another kind of declaration");
            }
            return super.visitModifiers(tree, nothing);
        }

        Tree parent(int generations) {
            TreePath path = getCurrentPath();
            for (int count = 0; count < generations && path.getParentPath() != null; count++) {
                path = path.getParentPath();
            }
            return path.getLeaf();
        }

        static String lastName(Tree tree) {
            return tree instanceof IdentifierTree name ? name.getName().toString()
                : tree instanceof MemberSelectTree member ? member.getIdentifier().toString()
                : "";
        }
    }
}
