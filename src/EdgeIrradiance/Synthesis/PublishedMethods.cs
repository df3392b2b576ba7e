using EdgeIrradiance.Methods;
using EdgeIrradiance.Methods.Beyer;
using EdgeIrradiance.Methods.DynamicPaths;
using EdgeIrradiance.Methods.Hofmann;
using EdgeIrradiance.Methods.Lookup;
using EdgeIrradiance.Methods.Skartveit;
using EdgeIrradiance.Methods.Tag;

namespace EdgeIrradiance.Synthesis;

/// <summary>The methods that follow a paper.</summary>
internal static class PublishedMethods
{
    public static ISynthesisMethod[] Create() =>
    [
        new HofmannMethod(),
        new LookupMethod(),
        new DynamicPathsMethod(),
        new BeyerMethod(),
        new SkartveitMethod(),
        new TagMethod(),
    ];
}
