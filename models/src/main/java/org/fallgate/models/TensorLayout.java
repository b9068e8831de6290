package org.fallgate.models;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.SequenceInfo;
import ai.onnxruntime.TensorInfo;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Which of a model's tensors take the window and give the probabilities.
 *
 * @param flat the window goes in as one row, as scikit-learn's models take it
 */
record TensorLayout(Manifest manifest, String input, String output, boolean flat) {

  /** Throws {@link ModelException} with what to change. */
  static TensorLayout of(OrtSession session, Manifest manifest) throws OrtException {
    if (session.getNumInputs() != 1) {
      throw new ModelException(
          manifest, "has " + session.getNumInputs() + " inputs; export it with one");
    }
    NodeInfo input = session.getInputInfo().values().iterator().next();
    long[] shape =
        floatShape(input)
            .orElseThrow(
                () ->
                    new ModelException(
                        manifest, "its input is not a float32 tensor; export it with one"));
    long window = manifest.window();
    long signals = manifest.signals().size();
    boolean flat = fits(shape, 1, window * signals);
    if (!flat && !fits(shape, 1, window, signals)) {
      throw fits(shape, 1, signals, window)
          ? new ModelException(
              manifest,
              "takes its signals before its rows, as "
                  + Arrays.toString(shape)
                  + "; take "
                  + List.of(1, window, signals)
                  + " and transpose inside the graph, as with x.transpose(1, 2) at the start of forward")
          : misfit(manifest, "input", shape, 1, window, signals);
    }
    return new TensorLayout(
        manifest, input.getName(), output(session.getOutputInfo().values(), manifest), flat);
  }

  /** The first that fits, since scikit-learn gives the label before the probabilities. */
  private static String output(Collection<NodeInfo> outputs, Manifest manifest) {
    long classes = manifest.classes().size();
    for (NodeInfo output : outputs) {
      if (floatShape(output).filter(shape -> fits(shape, 1, classes)).isPresent()) {
        return output.getName();
      }
    }
    if (outputs.stream().anyMatch(it -> it.getInfo() instanceof SequenceInfo)) {
      throw new ModelException(
          manifest,
          "gives its probabilities as a list of maps; convert it with options={'zipmap': False}");
    }
    throw outputs.stream()
        .flatMap(it -> floatShape(it).stream())
        .findFirst()
        .map(shape -> misfit(manifest, "output", shape, 1, classes))
        .orElse(
            new ModelException(manifest, "has no float32 output; export its probabilities as one"));
  }

  long[] inputShape() {
    long signals = manifest.signals().size();
    return flat
        ? new long[] {1, manifest.window() * signals}
        : new long[] {1, manifest.window(), signals};
  }

  private static Optional<long[]> floatShape(NodeInfo node) {
    return node.getInfo() instanceof TensorInfo tensor && tensor.type == OnnxJavaType.FLOAT
        ? Optional.of(tensor.getShape())
        : Optional.empty();
  }

  /** A negative size is an axis that the model leaves open. */
  private static boolean fits(long[] shape, long... wanted) {
    return shape.length == wanted.length
        && IntStream.range(0, shape.length)
            .allMatch(axis -> shape[axis] < 0 || shape[axis] == wanted[axis]);
  }

  private static ModelException misfit(
      Manifest manifest, String role, long[] shape, long... wanted) {
    return new ModelException(
        manifest,
        "its %s has the shape %s, but %s says %s; correct the manifest"
            .formatted(
                role,
                Arrays.toString(shape),
                manifest.file().getFileName(),
                Arrays.toString(wanted)));
  }
}
