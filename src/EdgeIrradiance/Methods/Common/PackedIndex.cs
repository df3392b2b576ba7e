namespace EdgeIrradiance.Methods.Common;

/// <summary>An index as a model file holds it: 16 bits, in steps of 0.0002.</summary>
internal static class PackedIndex
{
    private const double StepsPerUnit = 5000;

    public static ushort Pack(double index) => (ushort)Math.Clamp(Math.Round(index * StepsPerUnit), 0, ushort.MaxValue);

    public static double Unpack(ushort packed) => packed * (1 / StepsPerUnit);
}
