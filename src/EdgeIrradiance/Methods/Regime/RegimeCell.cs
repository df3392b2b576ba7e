using EdgeIrradiance.Methods.Matching;

namespace EdgeIrradiance.Methods.Regime;

/// <summary>One cell of the table that counts which regimes came with which traits: a class number for each. Stored as it lies in memory.</summary>
internal readonly record struct RegimeCell(
    sbyte Index, sbyte StepIn, sbyte StepOut, sbyte Unrest, sbyte SinElevation, sbyte Rise, sbyte Beam,
    sbyte Wind, sbyte Entry, sbyte Volatility, sbyte Spread, sbyte Slope)
{
    private static readonly Classes IndexClasses = new(0.025f), ElevationClasses = new(0.1f), RiseClasses = new(0.1f), BeamClasses = new(0.08f);
    private static readonly Classes StepClasses = new(0.015f, 0.5f), UnrestClasses =
        new(0.02f, 0.6f), EntryClasses = new(0.04f, 0.7f), WindClasses = new(2, 0.4f);
    private static readonly Classes VolatilityClasses = new(0.0004f, 0.2f), SpreadClasses = new(0.001f, 0.15f), SlopeClasses = new(0.01f, 0.25f);

    public HourTraits Traits => new(
        IndexClasses.Middle(Index), StepClasses.Middle(StepIn), StepClasses.Middle(StepOut), UnrestClasses.Middle(Unrest),
        ElevationClasses.Middle(SinElevation), RiseClasses.Middle(Rise), BeamClasses.Middle(Beam), float.NaN, float.NaN, WindClasses.Middle(Wind));

    /// <summary>k in the minute before the hour.</summary>
    public float EntryIndex => IndexClasses.Middle(Index) + EntryClasses.Middle(Entry);

    public HourRegime Regime => new(VolatilityClasses.Middle(Volatility), SpreadClasses.Middle(Spread), SlopeClasses.Middle(Slope));

    public static RegimeCell Of(HourTraits traits, float entry, HourRegime regime) => new(
        IndexClasses.Of(traits.Index), StepClasses.Of(traits.StepIn), StepClasses.Of(traits.StepOut), UnrestClasses.Of(traits.Unrest),
        ElevationClasses.Of(traits.SinElevation), RiseClasses.Of(traits.Rise), BeamClasses.Of(traits.Beam),
        WindClasses.Of(traits.WindSpeed), EntryClasses.Of(entry - traits.Index),
        VolatilityClasses.Of(regime.Volatility), SpreadClasses.Of(regime.Spread), SlopeClasses.Of(regime.Slope));

    /// <summary>
    /// Classes of even width; or, with <paramref name="growth"/>, even up to <paramref name="scale"/> and then each that share wider.
    /// </summary>
    private sealed class Classes(float scale, float growth = 0)
    {
        private readonly float[] middles =
            [.. Enumerable.Range(sbyte.MinValue, 256).Select(number => scale * (growth > 0 ? (float)Math.Sinh(number * growth) : number))];

        public sbyte Of(float value) => sbyte.CreateSaturating(MathF.Round(growth > 0 ? HourTraits.Stretch(value, scale) / growth : value / scale));

        public float Middle(sbyte number) => middles[number - sbyte.MinValue];
    }
}
