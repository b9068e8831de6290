package org.fallgate.rules;

import static com.espertech.esper.common.internal.context.util.StatementCPCacheService.DEFAULT_AGENT_INSTANCE_ID;

import com.espertech.esper.common.internal.epl.variable.core.Variable;
import com.espertech.esper.common.internal.epl.variable.core.VariableManagementService;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.internal.kernel.service.EPRuntimeSPI;
import java.util.Arrays;
import org.fallgate.rules.event.Motion;
import org.jspecify.annotations.Nullable;

/** A {@link MotionFilter} with one runtime's variables. Owned by the session's thread. */
final class Sieve {
  private final MotionFilter filter;
  private final double[] values;

  Sieve(MotionFilter filter, EPRuntime runtime) {
    this.filter = filter;
    values = new double[filter.variables().size()];
    Arrays.fill(values, Double.NaN);
    for (int index = 0; index < values.length; index++) {
      follow(runtime, filter.variables().get(index), index);
    }
  }

  /** False only if no rule can match. */
  boolean passes(Motion motion) {
    return filter.mayMatch(motion, values);
  }

  private void follow(EPRuntime runtime, String name, int index) {
    VariableManagementService service =
        ((EPRuntimeSPI) runtime).getServicesContext().getVariableManagementService();
    Variable variable = service.getVariableMetaData(RuleSet.DEPLOYMENT, name);
    if (variable != null && variable.getMetaData().getOptionalContextName() == null) {
      values[index] =
          known(runtime.getVariableService().getVariableValue(RuleSet.DEPLOYMENT, name));
      service.registerCallback(
          RuleSet.DEPLOYMENT,
          name,
          DEFAULT_AGENT_INSTANCE_ID,
          (now, before) -> values[index] = known(now));
    }
  }

  private static double known(@Nullable Object value) {
    return value instanceof Double number ? number : Double.NaN;
  }
}
