namespace EdgeIrradiance.Station.Forecasts;

/// <summary>The <c>Forecast</c> section of the configuration.</summary>
internal sealed class ForecastOptions
{
    public int Members { get; set; } = 200;

    public void Validate()
    {
        if (Members < 1)
        {
            throw new InputException("Forecast:Members must be at least 1.");
        }
    }
}
