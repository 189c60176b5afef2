import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.apache.lucene.analysis.icu.ICUFoldingFilter;
import org.apache.lucene.analysis.icu.ICUNormalizer2CharFilter;
import org.apache.lucene.analysis.icu.ICUNormalizer2Filter;
import org.apache.lucene.analysis.icu.segmentation.ICUTokenizer;
import org.opensearch.analysis.common.CommonAnalysisPlugin;
import org.opensearch.common.logging.LogConfigurator;
import org.opensearch.common.settings.Settings;
import org.opensearch.env.Environment;
import org.opensearch.index.analysis.PreConfiguredCharFilter;
import org.opensearch.index.analysis.PreConfiguredTokenFilter;
import org.opensearch.index.analysis.PreConfiguredTokenizer;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;
import org.opensearch.plugin.analysis.kuromoji.AnalysisKuromojiPlugin;
import org.opensearch.plugins.AnalysisPlugin;
import org.opensearch.plugins.Plugin;
import org.opensearch.transport.Netty4Plugin;

/** Runs a node of OpenSearch from the class path. The argument is its home folder. */
class StartOpenSearch extends Node {
    StartOpenSearch(Environment environment) {
        super(
            environment,
            List.of(CommonAnalysisPlugin.class, AnalysisKuromojiPlugin.class, IcuPlugin.class, Netty4Plugin.class),
            false);
    }

    /** Maven Central lacks the ICU plugin. This offers the Lucene classes behind it, under the plugin's names. */
    public static class IcuPlugin extends Plugin implements AnalysisPlugin {
        @Override
        public List<PreConfiguredTokenizer> getPreConfiguredTokenizers() {
            return List.of(PreConfiguredTokenizer.singleton("icu_tokenizer", ICUTokenizer::new));
        }

        @Override
        public List<PreConfiguredCharFilter> getPreConfiguredCharFilters() {
            return List.of(
                PreConfiguredCharFilter.singleton("icu_normalizer", true, text -> new ICUNormalizer2CharFilter(text)));
        }

        @Override
        public List<PreConfiguredTokenFilter> getPreConfiguredTokenFilters() {
            return List.of(
                PreConfiguredTokenFilter.singleton("icu_normalizer", true, words -> new ICUNormalizer2Filter(words)),
                PreConfiguredTokenFilter.singleton("icu_folding", true, words -> new ICUFoldingFilter(words)));
        }
    }

    public static void main(String[] arguments) throws Exception {
        Settings home = Settings.builder().put("path.home", arguments[0]).build();
        // This reads config/opensearch.yml.
        Environment environment = InternalSettingsPreparer.prepareEnvironment(home, Map.of(), null, () -> "test");
        LogConfigurator.registerErrorListener();
        LogConfigurator.configureWithoutConfig(environment.settings());
        new StartOpenSearch(environment).start();
        new CountDownLatch(1).await();
    }
}
