namespace EdgeIrradiance.Station.Core;

/// <summary>The live measurements. They flow whether or not the disk works.</summary>
internal sealed class MeasurementFeed
{
    public Feed<Sample> Samples { get; } = new();

    /// <summary>Each minute as it ends. By then <see cref="IStationLog.ReadMinutesAfter"/> returns it too.</summary>
    public Feed<IntervalRecord> Minutes { get; } = new();
}
