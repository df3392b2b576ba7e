using BenchmarkDotNet.Attributes;
using EdgeIrradiance.Forecasting;

namespace EdgeIrradiance.Benchmarks;

/// <summary>A whole forecast over 48 hours. The two sizes show that what it allocates does not depend on the number of members.</summary>
[MemoryDiagnoser]
public class EnsembleBenchmarks
{
    private EnsembleWorkload workload = null!;

    [Params(200, 1000)]
    public int Members { get; set; }

    [GlobalSetup]
    public void Prepare() => workload = new EnsembleWorkload(Members, ForecastSettings.MostHorizonMinutes);

    [Benchmark(Baseline = true)]
    public object Scalar() => workload.Run(scalar: true);

    [Benchmark]
    public object Vector() => workload.Run(scalar: false);
}
