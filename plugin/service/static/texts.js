// Everything that the page says, as [English, Japanese]. {0} and {1} stand for values.

export const TEXTS = {
  search: ["Search", "検索"],
  dictionary: ["Dictionary", "辞書"],
  index: ["Index", "検索対象"],
  otherLanguage: ["日本語", "English"],
  noIndex: ["There is nothing to search yet", "検索できるデータがまだありません"],
  noIndexHelp: [
    "Index a file with this command, and it will appear here.",
    "次のコマンドでファイルを登録すると、ここに表示されます。",
  ],

  query: ["A name, in any script", "名前（カナ・漢字・英字）"],
  welcome: ["Find a name however it was written", "どの文字で書かれた名前でも見つかります"],
  welcomeHelp: [
    "Type in katakana, hiragana, kanji or the alphabet. Results appear as you type.",
    "カタカナ、ひらがな、漢字、アルファベットのどれでも。入力するとすぐに結果が出ます。",
  ],
  rows: ["Rows to search: {0}", "{0} 件から検索"],
  found: ["{0} found", "{0} 件見つかりました"],
  best: ["The best {0}", "上位 {0} 件"],
  begun: ["Names that start this way: {0}", "この入力で始まる名前 {0} 件"],
  suggestions: ["Suggestions", "入力候補"],
  offered: ["Suggestions: {0}. The arrow keys choose one.", "候補が {0} 件あります。上下の矢印キーで選べます。"],
  cutShort: [
    "Very many names are alike, and not all were compared. Type more of the name.",
    "似た名前が多いため、すべては比較していません。もう少し詳しく入力してください。",
  ],
  near: ["The nearest names, which do not match", "一致はしないものの、近い名前"],
  weak: ["Include weak matches", "弱い一致も表示"],
  more: ["Show more", "さらに表示"],
  nothing: ["No name matches", "一致する名前がありません"],
  nothingHelp: [
    "If it should have been found, tell the dictionary how it is written in your data.",
    "見つかるはずの名前なら、データ上の表記を辞書に登録してください。",
  ],
  teach: ["Add it to the dictionary", "辞書に登録する"],
  strong: ["Strong match", "よく一致"],
  likely: ["Likely match", "おそらく一致"],
  unlikely: ["Weak match", "弱い一致"],
  miss: ["Not a match", "不一致"],

  why: ["Why this hit", "一致した理由"],
  whyNot: ["Why not", "一致しない理由"],
  typed: ["You typed", "入力"],
  stored: ["Found", "データ"],
  score: ["Score {0} out of 1", "スコア {0}（最高 1）"],
  origin: ["A guess at the origin: {0} ({1})", "由来の推測: {0}（{1}）"],
  unmatched: ["No counterpart", "対応なし"],
  corresponds: ["{0} corresponds to {1}", "{0} は {1} に対応"],
  wrong: ["Not the same name?", "別の名前ですか？"],
  source_exact: ["Same spelling", "同じ表記"],
  source_transliteration: ["Sounds alike", "音が対応"],
  source_variant: ["Spelling variant", "表記ゆれ"],
  source_compound: ["Part of a compound", "複合語の一部"],
  source_reading: ["By its reading", "読みが一致"],
  source_romaji: ["In romaji", "ローマ字"],
  source_initial: ["Initial", "頭文字"],
  source_letters: ["Letter by letter", "アルファベット読み"],
  source_lexicon: ["Known spelling", "既知の綴り"],
  source_dictionary: ["Your dictionary", "ユーザー辞書"],
  source_other: ["Similar", "類似"],

  addTitle: ["Add a word", "単語を登録"],
  addHelp: [
    "Give the headword and at least one of the others. It counts from the next search.",
    "見出し語と、ほかの欄を一つ以上入力します。次の検索から反映されます。",
  ],
  headword: ["Headword", "見出し語"],
  headwordHelp: [
    "Small differences, such as サーバー and サーバ, are covered for you.",
    "「サーバー」と「サーバ」のような表記ゆれは自動で扱われます。",
  ],
  spellings: ["Spelling", "綴り"],
  spellingsHelp: ["In another script: Gogh for ゴッホ", "別の文字で。例：ゴッホ → Gogh"],
  readings: ["Reading", "読み"],
  readingsHelp: ["In kana: しょうじ for 東海林", "かなで入力。例：東海林 → しょうじ"],
  variants: ["Variant", "異表記"],
  variantsHelp: ["Another name: ヴェネツィア for ベニス", "別名。例：ベニス → ヴェネツィア"],
  forbidden: ["Never match", "一致させない語"],
  forbiddenHelp: ["A wrong hit to stop: Right for ライト", "誤って見つかる語。例：ライト → Right"],
  add: ["Add to the dictionary", "登録する"],
  listed: ["{0} is in the dictionary. This adds to it.", "「{0}」は登録済みです。その項目に追加します。"],
  similar: ["A similar headword is in the dictionary: {0}", "よく似た見出し語「{0}」が登録されています。"],
  entries: ["Entries", "登録済みの単語"],
  filter: ["Filter the entries", "単語を絞り込む"],
  empty: ["The dictionary is empty. Words that you add appear here.", "辞書は空です。登録した単語はここに並びます。"],
  noEntry: ["No entry has that in it.", "当てはまる単語はありません。"],
  asTyped: ["Only as typed", "この表記のみ"],
  addTo: ["Add to it", "追加"],
  addToName: ["Add to {0}", "「{0}」に追加"],
  remove: ["Delete", "削除"],
  removeName: ["Delete {0}", "「{0}」を削除"],
  added: ["Saved {0}", "「{0}」を登録しました"],
  removed: ["Deleted {0}", "「{0}」を削除しました"],
  undo: ["Undo", "元に戻す"],
  close: ["Close", "閉じる"],
  tryIt: ["Try a search", "検索してみる"],
  previous: ["Previous", "前へ"],
  next: ["Next", "次へ"],
  import: ["Import a file", "ファイルを取り込む"],
  export: ["Download CSV", "CSV で保存"],
  imported: ["Entries added or changed: {0}", "{0} 件を追加・変更しました"],
  readOnly: ["This dictionary can be read here, but not changed.", "この辞書は閲覧専用です。"],

  collisionTitle: ["Are these the same word?", "この二つは同じ単語ですか？"],
  collisionNew: ["You are adding", "登録する語"],
  collisionOld: ["In the dictionary", "登録済みの語"],
  same: ["Yes, the same word", "はい、同じ単語です"],
  sameHelp: ["They become one entry, and share all their words.", "一つの項目にまとめ、綴りや読みを共有します。"],
  different: ["No, different words", "いいえ、別の単語です"],
  differentHelp: [
    "The new word gets its own entry, which applies only as typed.",
    "別の項目にします。入力した表記のときだけ適用されます。",
  ],
  forAll: ["Answer so for the other {0} too", "残りの {0} 件も同じ回答にする"],
  cancel: ["Cancel", "キャンセル"],

  tokenTitle: ["Access token", "アクセストークン"],
  tokenHelp: ["Whoever runs this service can give it to you.", "このサービスの管理者から受け取ってください。"],
  tokenWrong: ["That token was not accepted.", "トークンが正しくありません。"],
  tokenSend: ["Continue", "続ける"],

  error: ["That did not work.", "うまくいきませんでした。"],
  error_offline: ["The service cannot be reached just now.", "サービスに接続できません。"],
  error_unavailable: ["The search engine is not answering just now.", "検索エンジンが応答していません。"],
  error_no_index: ["This index is no longer there.", "この検索対象は削除されました。"],
  error_no_entry: ["That entry has been deleted already.", "その単語はすでに削除されています。"],
  error_token: ["A token is needed. Reload the page to give it.", "トークンが必要です。ページを再読み込みしてください。"],
  error_bad_input: ["Please check what you typed.", "入力内容を確認してください。"],
  error_over_limit: ["That is too long.", "長すぎます。"],
  error_too_large: ["The file is too large. Please split it.", "ファイルが大きすぎます。分割してください。"],
  error_bad_file: [
    "Nothing was imported. Correct the file and try again.",
    "何も取り込んでいません。ファイルを直して、もう一度お試しください。",
  ],
  error_no_headword: ["Type a headword.", "見出し語を入力してください。"],
  error_no_word: [
    "Also give a spelling, a reading, a variant or a word never to match.",
    "綴り、読み、異表記、一致させない語のどれかを入力してください。",
  ],
  error_not_kana: ["Write the reading in hiragana or katakana.", "読みは、ひらがなかカタカナで入力してください。"],
};

// The origins that the shipped model knows. Any other is shown by its own name.
export const ORIGINS_IN_JAPANESE = {
  Arabic: "アラビア語",
  Chinese: "中国語",
  Dutch: "オランダ語",
  English: "英語",
  French: "フランス語",
  German: "ドイツ語",
  Indian: "インド系",
  Italian: "イタリア語",
  Japanese: "日本語",
  Korean: "韓国語",
  Nordic: "北欧系",
  Portuguese: "ポルトガル語",
  Slavic: "スラブ系",
  Spanish: "スペイン語",
};

export const language = () => document.documentElement.lang;
export const hasText = (key) => Object.hasOwn(TEXTS, key);

export function t(key, ...values) {
  const text = TEXTS[key][language() === "ja" ? 1 : 0];
  return text.replace(/\{(\d)\}/g, (_, place) => values[place].toLocaleString(language()));
}

/** Fill in the elements that name a text. */
export function setLanguage(code) {
  document.documentElement.lang = code;
  for (const node of document.querySelectorAll("[data-text], [data-label]")) {
    const { text, label, placeholder } = node.dataset;
    if (text) node.textContent = t(text);
    if (label) node.setAttribute("aria-label", t(label));
    if (placeholder) node.placeholder = t(placeholder);
  }
}
