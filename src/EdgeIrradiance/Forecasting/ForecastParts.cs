using EdgeIrradiance.Forecasting.Learning;
using EdgeIrradiance.Models;

namespace EdgeIrradiance.Forecasting;

/// <summary>What forecasting keeps in the model file.</summary>
internal static class ForecastParts
{
    public static IModelPart[] Create() => [new ForecastPart()];
}
