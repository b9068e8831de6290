package org.fallgate.models;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** One loaded ONNX model. Any thread may classify; each reuses tensors of its own. */
public final class Model implements AutoCloseable {
  /** The newest version of the ONNX file format that the bundled ONNX Runtime reads. */
  static final int NEWEST_IR_VERSION = 10;

  private static final int IR_VERSION_TAG = 0x08;

  /** A softmax in float32 can be this far outside 0 to 1. */
  private static final float ROUNDING = 1e-4f;

  private final Manifest manifest;
  private final OrtEnvironment environment;
  private final OrtSession session;
  private final TensorLayout layout;

  private final ThreadLocal<Tensors> tensors = new ThreadLocal<>();
  private final List<OnnxTensor> allTensors = new ArrayList<>();
  private volatile boolean closed;

  private record Tensors(
      FloatBuffer input,
      FloatBuffer output,
      Map<String, OnnxTensor> inputs,
      Map<String, OnnxTensor> outputs) {}

  Model(Manifest manifest, OrtEnvironment environment, OrtSession.SessionOptions options) {
    this.manifest = manifest;
    this.environment = environment;
    byte[] onnx = checkedBytes(manifest);
    try {
      session = environment.createSession(onnx, options);
    } catch (OrtException e) {
      if (irVersion(onnx) > NEWEST_IR_VERSION) {
        throw refusal(
            "has ONNX IR version %d, and the newest that this hub reads is %d; %s"
                .formatted(
                    irVersion(onnx),
                    NEWEST_IR_VERSION,
                    "set model.ir_version = " + NEWEST_IR_VERSION + " before saving it"));
      }
      if (oneLine(e).matches("(?i).*(external|model_path).*")) {
        throw refusal(
            "keeps its weights in a second file, which its checksum does not cover; keep the weights in the file, as with torch.onnx.export(..., external_data=False)");
      }
      throw refusal("ONNX Runtime cannot load it (" + oneLine(e) + "); export it again");
    }
    try {
      layout = TensorLayout.of(session, manifest);
      tryOut();
    } catch (OrtException e) {
      close();
      throw refusal("cannot be inspected (" + oneLine(e) + "); export it again");
    } catch (ModelException e) {
      close();
      throw e;
    }
  }

  /**
   * Proves that it runs, and spares the first real window the cost of a first run. Logits can lie
   * between 0 and 1 for one window, but not for windows from stillness to violence.
   */
  private void tryOut() {
    Random random = new Random(1);
    float[] window = new float[manifest.window() * manifest.signals().size()];
    for (double size : new double[] {0, 1, 10, 100}) {
      for (int i = 0; i < window.length; i++) {
        window[i] = (float) (size * random.nextDouble());
      }
      classify(window);
    }
  }

  public Manifest manifest() {
    return manifest;
  }

  /**
   * The probability of each class.
   *
   * @param window starts with the manifest's rows, oldest first, each with the manifest's signals
   * @throws ModelException if the model fails or gives something that is no probability
   */
  public float[] classify(float[] window) {
    if (closed) {
      throw refusal("has been closed");
    }
    float[] probabilities = new float[manifest.classes().size()];
    try {
      Tensors own = tensors.get();
      if (own == null) {
        own = allocate();
        tensors.set(own);
      }
      own.input().put(0, window, 0, own.input().capacity());
      session.run(own.inputs(), Set.of(), own.outputs()).close();
      own.output().get(0, probabilities);
    } catch (OrtException e) {
      throw refusal("failed (" + oneLine(e) + "); restore the model");
    }
    for (float probability : probabilities) {
      if (!Float.isFinite(probability)) {
        throw refusal("gave " + probability + " as a probability; restore the model");
      } else if (probability < -ROUNDING || probability > 1 + ROUNDING) {
        throw refusal(
            "gave "
                + probability
                + ", so its outputs are no probabilities; add a softmax as its last layer, in place of any log-softmax, and export it again");
      }
    }
    return probabilities;
  }

  /** Frees native memory. No thread may be classifying. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    allTensors.forEach(OnnxTensor::close);
    try {
      session.close();
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    }
  }

  private synchronized Tensors allocate() throws OrtException {
    FloatBuffer input = direct(manifest.window() * manifest.signals().size());
    FloatBuffer output = direct(manifest.classes().size());
    OnnxTensor in = OnnxTensor.createTensor(environment, input, layout.inputShape());
    OnnxTensor out =
        OnnxTensor.createTensor(environment, output, new long[] {1, output.capacity()});
    allTensors.addAll(List.of(in, out));
    return new Tensors(input, output, Map.of(layout.input(), in), Map.of(layout.output(), out));
  }

  private static FloatBuffer direct(int floats) {
    return ByteBuffer.allocateDirect(floats * Float.BYTES)
        .order(ByteOrder.nativeOrder())
        .asFloatBuffer();
  }

  private byte[] checkedBytes(Manifest expected) {
    try {
      byte[] bytes = Files.readAllBytes(expected.onnxFile());
      String actual = HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
      if (!actual.equalsIgnoreCase(expected.sha256())) {
        throw refusal(
            "its SHA-256 checksum is %s, not the one in %s; restore the model or update the manifest"
                .formatted(actual, expected.file().getFileName()));
      }
      return bytes;
    } catch (IOException e) {
      throw refusal("cannot be read; put the model beside its manifest");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** It is the file's first protobuf field, and fits in a byte. Zero if that is not there. */
  private static int irVersion(byte[] onnx) {
    return onnx.length > 1 && onnx[0] == IR_VERSION_TAG ? onnx[1] : 0;
  }

  private ModelException refusal(String problem) {
    return new ModelException(manifest, problem);
  }

  private static String oneLine(OrtException e) {
    return String.valueOf(e.getMessage()).replaceAll("\\s+", " ").strip();
  }
}
