import edu.stanford.nlp.trees.*;
import edu.stanford.nlp.trees.tregex.*;
import edu.stanford.nlp.trees.tregex.tsurgeon.*;
import java.io.*;
import java.util.*;

/**
 * Puts the questions of tregex.ts to Stanford's Tregex in one process. A line of input is "tree", "match" or "change"
 * and its arguments, parted by tabs. A question's answer is one line, with a field for each tree.
 */
public class TregexAnswers {
  static final int MOST_MATCHES = 500;

  public static void main(String[] arguments) throws IOException {
    var input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    var output = new PrintStream(new BufferedOutputStream(System.out), false, "UTF-8");
    // Head rules are data, and differ. With the first child as the head, the relations themselves are compared.
    var compiler = new TregexPatternCompiler(new LeftHeadFinder());
    var trees = new ArrayList<Tree>();
    for (String line; (line = input.readLine()) != null; ) {
      String[] fields = line.split("\t");
      if (fields[0].equals("tree")) {
        trees.add(new TregexPattern.TRegexTreeReaderFactory().newTreeReader(new StringReader(fields[1])).readTree());
        continue;
      }
      var answers = new StringJoiner("\t");
      try {
        TregexPattern pattern = compiler.compile(fields[1]);
        var operations = new ArrayList<TsurgeonPattern>();
        for (int at = 2; at < fields.length; at++) operations.add(Tsurgeon.parseOperation(fields[at]));
        TsurgeonPattern script = Tsurgeon.collectOperations(operations);
        for (Tree tree : trees) {
          try {
            answers.add(operations.isEmpty() ? matches(pattern, tree) : changed(pattern, script, tree.deepCopy()));
          } catch (RuntimeException | StackOverflowError failure) {
            answers.add("failed");
          }
        }
      } catch (RuntimeException refusal) {
        answers.add("refused");
      }
      output.println(answers);
    }
    output.flush();
  }

  /** Gives each match as the place in preorder of its first node, and of each named one. */
  static String matches(TregexPattern pattern, Tree tree) {
    var places = new IdentityHashMap<Tree, Integer>();
    for (Tree node : tree) places.put(node, places.size());
    var found = new StringJoiner(" ");
    TregexMatcher matcher = pattern.matcher(tree);
    for (int count = 0; count < MOST_MATCHES && matcher.find(); count++) {
      var match = new StringBuilder().append(places.get(matcher.getMatch()));
      for (String name : new TreeSet<>(matcher.getNodeNames()))
        match.append(',').append(name).append('=').append(places.get(matcher.getNode(name)));
      found.add(match);
    }
    return found.toString();
  }

  /** Tsurgeon has no limit of its own, so its loop is driven from here. */
  static String changed(TregexPattern pattern, TsurgeonPattern script, Tree tree) {
    TsurgeonMatcher surgeon = script.matcher();
    int mostRuns = 5 * tree.size();
    for (int runs = 0; tree != null; runs++) {
      TregexMatcher matcher = pattern.matcher(tree);
      if (!matcher.find()) return runs == 0 ? "" : runs + " " + written(tree);
      if (runs == mostRuns) return "endless";
      tree = surgeon.evaluate(tree, matcher);
    }
    return "failed";
  }

  static String written(Tree tree) {
    if (tree.isLeaf()) return tree.value().replace("(", "-LRB-").replace(")", "-RRB-");
    var parts = new StringJoiner(" ", "(", ")").add(tree.value());
    for (Tree child : tree.children()) parts.add(written(child));
    return parts.toString();
  }
}
