import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.ATNConfigSet;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.dfa.DFA;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.antlr.v4.tool.Grammar;
import org.antlr.v4.tool.LexerGrammar;

/**
 * What ANTLR makes of the cases in a folder. Case N is the folder N, with G.g4, perhaps its lexer
 * L.g4, and the inputs 0, 1 and so on. Its answer goes to the file "judged" there: "refused", or a
 * line for each input, which is "rejected", or "one" or "many" and the tree from the first rule.
 */
public class Judge extends BaseErrorListener {
  private boolean hasError;
  private boolean isAmbiguous;

  public static void main(String[] arguments) throws Exception {
    for (int number = 0; Files.exists(Path.of(arguments[0], "" + number)); number++) {
      Path folder = Path.of(arguments[0], "" + number);
      Files.writeString(folder.resolve("judged"), judge(folder));
    }
  }

  private static String judge(Path folder) throws Exception {
    String place = folder.toString();
    Tool tool = new Tool(new String[] {"-o", place, "-lib", place, "-Xexact-output-dir"});
    LexerGrammar lexer = null;
    if (Files.exists(folder.resolve("L.g4"))) {
      lexer = (LexerGrammar) tool.loadGrammar(folder.resolve("L.g4").toString());
      if (tool.getNumErrors() > 0) {
        return "refused";
      }
      // This writes the vocabulary that the parser needs.
      org.antlr.v4.codegen.CodeGenerator.create(lexer).writeVocabFile();
    }
    Grammar parser = tool.loadGrammar(folder.resolve("G.g4").toString());
    if (tool.getNumErrors() > 0) {
      return "refused";
    }
    StringBuilder lines = new StringBuilder();
    for (int number = 0; Files.exists(folder.resolve("" + number)); number++) {
      CharStream text = CharStreams.fromPath(folder.resolve("" + number));
      lines.append(new Judge().parse(parser, lexer == null ? parser.implicitLexer : lexer, text));
      lines.append('\n');
    }
    return lines.toString();
  }

  private String parse(Grammar grammar, LexerGrammar lexerGrammar, CharStream text) {
    Lexer lexer = lexerGrammar.createLexerInterpreter(text);
    lexer.removeErrorListeners();
    lexer.addErrorListener(this);
    ParserInterpreter parser = grammar.createParserInterpreter(new CommonTokenStream(lexer));
    parser.removeErrorListeners();
    parser.addErrorListener(this);
    parser.setErrorHandler(new BailErrorStrategy());
    parser.getInterpreter().setPredictionMode(PredictionMode.LL_EXACT_AMBIG_DETECTION);
    try {
      String tree = written(parser.parse(0), parser);
      return hasError ? "rejected" : (isAmbiguous ? "many" : "one") + tree;
    } catch (RuntimeException failure) {
      return "rejected";
    }
  }

  /** A token is written as its text in angle brackets, and the end of the input not at all. */
  private static String written(ParseTree node, Parser parser) {
    if (node instanceof TerminalNode leaf) {
      return leaf.getSymbol().getType() == Token.EOF ? "" : " <" + leaf.getText() + ">";
    }
    StringBuilder text = new StringBuilder(" (");
    text.append(parser.getRuleNames()[((RuleContext) node).getRuleIndex()]);
    for (int index = 0; index < node.getChildCount(); index++) {
      text.append(written(node.getChild(index), parser));
    }
    return text + ")";
  }

  @Override
  public void syntaxError(
      Recognizer<?, ?> by, Object at, int line, int column, String why, RecognitionException e) {
    hasError = true;
  }

  @Override
  public void reportAmbiguity(
      Parser by, DFA dfa, int from, int to, boolean isExact, BitSet rivals, ATNConfigSet places) {
    isAmbiguous |= isExact;
  }
}
